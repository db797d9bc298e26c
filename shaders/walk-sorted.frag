/* Walks crossings that are held in no order. They are never sorted in memory: a scan of the cell picks the
 * next few into registers, and most pixels are decided by the first few.
 *
 * A walk with its tally in a buffer stops after a while and goes on in another pass, so that no driver loses
 * patience with a deep pixel. */

#define RESUMES (TALLY_REGISTERS == 0)
#define QUEUE (RESUMES ? 16 : 8)

const uint LAPS_IN_A_PASS = 5000u;

float queue_nears[QUEUE]; /* SV_FAR from the first empty place on */
uint queue_places[QUEUE];

/* The crossings taken from a cell are those nearer than `near`, and the first `ties` that are just as near. */
struct Cursor {
    uint cell;
    float near;
    uint ties;
};

/* From the first place that a crossing is nearer than, each takes what the one before it held. */
void queue_shuffle(int i, float near, inout float carried_near, inout uint carried_place)
{
    float held_near = queue_nears[i];
    uint held_place = queue_places[i];
    bool moves = near < held_near;
    queue_nears[i] = moves ? carried_near : held_near;
    queue_places[i] = moves ? carried_place : held_place;
    carried_near = moves ? held_near : carried_near;
    carried_place = moves ? held_place : carried_place;
}

void queue_insert(float near, uint place)
{
    float carried_near = near;
#define SHUFFLE(i) queue_shuffle(i, near, carried_near, place)
    UNROLL(SHUFFLE, QUEUE);
}

void queue_pop(inout Cursor cursor)
{
    cursor.ties = queue_nears[0] == cursor.near ? cursor.ties + 1u : 1u;
    cursor.near = queue_nears[0];
#define ADVANCE(i) queue_nears[i] = queue_nears[i + 1], queue_places[i] = queue_places[i + 1]
    UNROLL(ADVANCE, QUEUE - 1);
    queue_nears[QUEUE - 1] = SV_FAR;
}

bool queue_is_empty()
{
    return queue_nears[0] == SV_FAR;
}

/* Returns whether the queue now holds all that the cell has left. */
bool queue_fill(uint pixel, Cursor cursor)
{
    uint ties = 0u, left = 0u;
    for (Scan scan = hold_scan(cell_index(pixel, int(cursor.cell))); scan.remaining != 0u; hold_next(scan)) {
        float near = held_crossing(scan.place).near;
        ties += near == cursor.near ? 1u : 0u;
        bool waiting = near > cursor.near || (near == cursor.near && ties > cursor.ties);
        queue_insert(waiting ? near : SV_FAR, scan.place);
        left += waiting ? 1u : 0u;
    }
    return left <= uint(QUEUE);
}

/* Returns false if it stopped for a rest. The last layer stays open unless `closing`. */
bool walk_cells(uint pixel, SvWalkRay ray, inout SvWalk walk, inout Cursor cursor, bool closing, bool patient)
{
#define EMPTY(i) queue_nears[i] = SV_FAR, queue_places[i] = 0u
    UNROLL(EMPTY, QUEUE);
    bool cell_queued = false;
    for (;;) {
        if (queue_is_empty())
            cell_queued = queue_fill(pixel, cursor);
        while (!queue_is_empty() && sv_walk_take(HOST, walk, held_crossing(queue_places[0])))
            queue_pop(cursor);
        if (queue_is_empty() && cell_queued)
            cursor.cell++;
        if (!queue_is_empty() || (cursor.cell >= uint(CELLS) && closing))
            sv_walk_close_layer(HOST, ray, walk);
        if (cursor.cell >= uint(CELLS) || sv_walk_is_decided(HOST, walk) || trouble != 0u || !has_laps())
            return true;
        if (!patient && laps > LAPS_IN_A_PASS)
            return false;
    }
}

#if WITH_RUNS
layout(binding = 3) uniform sampler2D first_found;
layout(binding = 4) uniform sampler2D break_found;

/* Walks one sorted run. */
bool advance(ivec2 pixel, uint index, SvWalkRay ray, inout SvWalk walk, inout Window window)
{
    float limit = min(texelFetch(first_found, pixel, 0).r, texelFetch(break_found, pixel, 0).r);
    uint held = 0u;
    for (Scan scan = hold_scan(index); scan.remaining != 0u; hold_next(scan))
        held++;
    atomicAdd(status.held, held);

    Cursor cursor = Cursor(0u, -SV_FAR, 0u);
    walk_cells(index, ray, walk, cursor, limit == 1.0, true);
    window.passed.x = limit;
    return limit == 1.0 || sv_walk_is_decided(HOST, walk);
}
#else
bool advance(ivec2 pixel, uint index, SvWalkRay ray, inout SvWalk walk, inout Window window)
{
    Cursor cursor = Cursor(window.numbers.x, window.passed.x, window.numbers.z);
    bool finished = walk_cells(index, ray, walk, cursor, true, !RESUMES);
    window.numbers.xz = uvec2(cursor.cell, cursor.ties);
    window.passed.x = cursor.near;
    return finished;
}
#endif

void main()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    uint index = pixel_index(pixel);
    Window window = RESUMES ? pixel_window(index) : UNTOUCHED;
    if (is_finished(window) || (!RESUMES && HOLD == HOLD_ARRAY && hold_scan(index).remaining == 0u))
        discard;
    hold_check(index);

    SvWalkRay ray = walk_ray(pixel);
    tally_open(index);
    SvWalk walk;
    if (RESUMES && tile.round > 0u)
        walk = walks[index];
    else
        walk = RUNS ? start_counted_walk(index) : sv_walk_start(false);
    bool finished = advance(pixel, index, ray, walk, window);
    report_trouble();

#if RESUMES
    if (!finished) {
        walks[index] = walk;
        stay_undecided(index, window);
        discard;
    }
    keep_window(index, FINISHED);
#endif
    write_sample(ray, walk.shown);
}
