/* The ways to hold crossings between a geometry pass and the walk. Each pixel has CELLS cells: one for each
 * end of the ray that is peeled, or for each bucket of depths.
 *
 * A geometry pass calls hold_put(). The walk's pass reads a cell with hold_scan() and hold_next(), and finds
 * out with hold_check() whether a hold that should lose nothing had room. */

layout(r32ui, binding = 0) uniform uimageBuffer heads; /* zero before a pass */
layout(rgba32ui, binding = 1) uniform uimageBuffer records;
layout(binding = 11) uniform usamplerBuffer heads_texture;
layout(binding = 12) uniform usamplerBuffer records_texture;

uint cell_count()
{
    return uint(CELLS) * tile.pixels;
}

uint cell_index(uint pixel, int cell)
{
    return uint(cell) * tile.pixels + pixel;
}

uint held_head(uint cell, uint word)
{
    return texelFetch(heads_texture, int(word * cell_count() + cell)).x;
}

SvWalkCrossing held_crossing(uint place)
{
    return unpack_crossing(texelFetch(records_texture, int(place)));
}

void store_crossing(uint place, SvWalkCrossing crossing)
{
    imageStore(records, int(place), pack_crossing(crossing));
}

struct Scan {
    uint place, remaining;
};

Scan scan_on(uint place, uint remaining)
{
    laps++;
    return Scan(place, has_laps() ? remaining : 0u);
}

void check_room(uint wanted)
{
    if (wanted > tile.places) {
        atomicMax(status.wanted, wanted);
        trouble |= LACKED_PLACES;
    }
}

#if HOLD == HOLD_LIST
/* Linked lists in one pool. A link is a place plus one. Each bucket, or each end, has a counter and an equal
 * share of the pool, so that fewer fragments contend for one counter. */

layout(r32ui, binding = 2) uniform uimageBuffer links;
layout(binding = 13) uniform usamplerBuffer links_texture;

void hold_put(uint cell, SvWalkCrossing crossing, uint number)
{
    uint counter = CELLS == 1 ? 0u : min(cell / tile.pixels, tile.counters - 1u);
    uint place = atomicAdd(status.allocated[counter], 1u);
    if (place < tile.places) {
        place += counter * tile.places;
        imageStore(links, int(place), uvec4(imageAtomicExchange(heads, int(cell), place + 1u)));
        store_crossing(place, crossing);
    }
}

Scan hold_scan(uint cell)
{
    uint link = held_head(cell, 0u);
    return Scan(link - 1u, link);
}

void hold_next(inout Scan scan)
{
    uint link = texelFetch(links_texture, int(scan.place)).x;
    scan = scan_on(link - 1u, link);
}

void hold_check(uint pixel)
{
    uint most = 0u;
    for (int counter = 0; counter < CELLS; counter++)
        most = max(most, status.allocated[counter]);
    check_room(most);
}

#elif HOLD == HOLD_SPANS
/* The S-buffer: a pass counts each cell's crossings in the first word of its head, spans.frag gives it that
 * many places in a row, and the second word moves along them as they are filled. */

void hold_count(uint cell)
{
    imageAtomicAdd(heads, int(cell), 1u);
}

void hold_put(uint cell, SvWalkCrossing crossing, uint number)
{
    uint place = imageAtomicAdd(heads, int(cell_count() + cell), 1u);
    if (place < tile.places)
        store_crossing(place, crossing);
}

Scan hold_scan(uint cell)
{
    uint count = held_head(cell, 0u), end = held_head(cell, 1u);
    return Scan(end - count, end <= tile.places ? count : 0u);
}

void hold_next(inout Scan scan)
{
    scan = scan_on(scan.place + 1u, scan.remaining - 1u);
}

void hold_check(uint pixel)
{
    check_room(held_head(pixel, 1u));
}

#else
/* The rest have a fixed number of places in each cell, and those of a block of cells lie together. */

#define BLOCK 64u

uint cell_place(uint cell, uint place)
{
    return (cell & ~(BLOCK - 1u)) * tile.places + place * BLOCK + (cell & (BLOCK - 1u));
}

void hold_next(inout Scan scan)
{
    scan = scan_on(scan.place + BLOCK, scan.remaining - 1u);
}

#if HOLD == HOLD_ARRAY
/* A counter hands out the places. */

void hold_put(uint cell, SvWalkCrossing crossing, uint number)
{
    uint place = imageAtomicAdd(heads, int(cell), 1u);
    if (place < tile.places)
        store_crossing(cell_place(cell, place), crossing);
}

uint hold_offered(uint cell)
{
    return held_head(cell, 0u);
}

#elif HOLD == HOLD_KBUFFER
/* A crossing takes the first empty place, with no counter. The k-buffer finds it by reading the framebuffer
 * that it writes, which is undefined; claiming a bit of the head is the defined equivalent. The bits above
 * those of the places count the crossings that found none. */

void hold_put(uint cell, SvWalkCrossing crossing, uint number)
{
    uint place = 0u;
    while (place < tile.places && (imageAtomicOr(heads, int(cell), 1u << place) & 1u << place) != 0u)
        place++;
    if (place < tile.places)
        store_crossing(cell_place(cell, place), crossing);
    else
        imageAtomicAdd(heads, int(cell), 1u << tile.places);
}

uint hold_offered(uint cell)
{
    uint head = held_head(cell, 0u);
    return uint(bitCount(head & ((1u << tile.places) - 1u))) + (head >> tile.places);
}

#elif HOLD == HOLD_PAIR
/* Two places, for the faces with the least and the greatest number among those not yet peeled. One pass
 * counts them and finds those numbers, and the next puts them. The least is kept as its complement, so that
 * both start from zero. */

void hold_count(uint cell, uint number)
{
    imageAtomicAdd(heads, int(cell), 1u);
    imageAtomicMax(heads, int(cell_count() + cell), ~number);
    imageAtomicMax(heads, int(2u * cell_count() + cell), number);
}

uvec2 held_numbers(uint cell)
{
    return uvec2(~held_head(cell, 1u), held_head(cell, 2u));
}

void hold_put(uint cell, SvWalkCrossing crossing, uint number)
{
    uvec2 numbers = held_numbers(cell);
    if (number == numbers.x || number == numbers.y)
        store_crossing(cell_place(cell, number == numbers.x ? 0u : 1u), crossing);
}

uint hold_offered(uint cell)
{
    return held_head(cell, 0u);
}
#endif

Scan hold_scan(uint cell)
{
    return Scan(cell_place(cell, 0u), min(hold_offered(cell), tile.places));
}

void hold_check(uint pixel)
{
    check_room(hold_offered(pixel));
}
#endif
