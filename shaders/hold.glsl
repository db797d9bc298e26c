/* The ways to hold crossings between a geometry pass and the walk. Each pixel has CELLS cells: one for each
 * end of the ray that is peeled, or for each bucket of depths.
 *
 * A geometry pass calls hold_put(). The walk's pass reads a cell with hold_scan() and hold_next(), through
 * textures over the same buffers. */

layout(std430, binding = 1) buffer Heads { uint heads[]; }; /* zero before a pass */
layout(std430, binding = 2) buffer Records { uvec4 records[]; };
layout(binding = 3) uniform usamplerBuffer held_heads;
layout(binding = 4) uniform usamplerBuffer held_records;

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
    return texelFetch(held_heads, int(word * cell_count() + cell)).x;
}

SvWalkCrossing held_crossing(uint place)
{
    return unpack_crossing(texelFetch(held_records, int(place)));
}

struct Scan {
    uint place, remaining;
};

#if HOLD == HOLD_LIST
/* Linked lists in one pool. A link is a place plus one. */

layout(std430, binding = 3) buffer Links { uint links[]; };
layout(binding = 5) uniform usamplerBuffer held_links;

void hold_put(uint cell, SvWalkCrossing crossing, uint number)
{
    uint place = atomicAdd(status.allocated, 1u);
    if (place < tile.places) {
        links[place] = atomicExchange(heads[cell], place + 1u);
        records[place] = pack_crossing(crossing);
    }
}

Scan hold_scan(uint cell)
{
    uint link = held_head(cell, 0u);
    return Scan(link - 1u, link);
}

void hold_next(inout Scan scan)
{
    uint link = texelFetch(held_links, int(scan.place)).x;
    scan = Scan(link - 1u, link);
}

#elif HOLD == HOLD_SPANS
/* The S-buffer: a pass counts each cell's crossings in the first word of its head, spans.frag gives it that
 * many places in a row, and the second word moves along them as they are filled. */

void hold_count(uint cell)
{
    atomicAdd(heads[cell], 1u);
}

void hold_put(uint cell, SvWalkCrossing crossing, uint number)
{
    uint place = atomicAdd(heads[cell_count() + cell], 1u);
    if (place < tile.places)
        records[place] = pack_crossing(crossing);
}

Scan hold_scan(uint cell)
{
    uint count = held_head(cell, 0u), end = held_head(cell, 1u);
    return Scan(end - count, end <= tile.places ? count : 0u);
}

void hold_next(inout Scan scan)
{
    scan = Scan(scan.place + 1u, scan.remaining - 1u);
}

#else
/* The rest have a fixed number of places in each cell, stored as one image for each place. */

void hold_next(inout Scan scan)
{
    scan = Scan(scan.place + cell_count(), scan.remaining - 1u);
}

#if HOLD == HOLD_ARRAY
/* A counter hands out the places. */

void hold_put(uint cell, SvWalkCrossing crossing, uint number)
{
    uint place = atomicAdd(heads[cell], 1u);
    if (place < tile.places)
        records[place * cell_count() + cell] = pack_crossing(crossing);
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
    while (place < tile.places && (atomicOr(heads[cell], 1u << place) & 1u << place) != 0u)
        place++;
    if (place < tile.places)
        records[place * cell_count() + cell] = pack_crossing(crossing);
    else
        atomicAdd(heads[cell], 1u << tile.places);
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
    atomicAdd(heads[cell], 1u);
    atomicMax(heads[cell_count() + cell], ~number);
    atomicMax(heads[2u * cell_count() + cell], number);
}

uvec2 held_numbers(uint cell)
{
    return uvec2(~held_head(cell, 1u), held_head(cell, 2u));
}

void hold_put(uint cell, SvWalkCrossing crossing, uint number)
{
    uvec2 numbers = held_numbers(cell);
    if (number == numbers.x || number == numbers.y)
        records[(number == numbers.x ? 0u : cell_count()) + cell] = pack_crossing(crossing);
}

uint hold_offered(uint cell)
{
    return held_head(cell, 0u);
}
#endif

Scan hold_scan(uint cell)
{
    return Scan(cell, min(hold_offered(cell), tile.places));
}
#endif
