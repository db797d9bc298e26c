/* Walks the layers that a round of peeling holds, from the front and, with two cells, from the back. */

layout(binding = 3) uniform sampler2D next_layers;

/* Returns whether that was all of the layer. */
bool take_held(uint cell, inout SvWalk walk, inout uvec2 numbers)
{
    uint held = 0u;
    for (Scan scan = hold_scan(cell); scan.remaining != 0u; hold_next(scan)) {
        sv_walk_take(HOST, walk, held_crossing(scan.place));
        held++;
    }
    if (held > 0u)
        atomicAdd(status.held, held);

#if HOLD == HOLD_PAIR
    bool whole = hold_offered(cell) <= 2u;
    numbers = whole ? uvec2(1u, 0u) : held_numbers(cell) + uvec2(1u, SV_NONE);
    return whole;
#else
#if HOLD != HOLD_LIST
    if (hold_offered(cell) > held)
        atomicAdd(status.lost, hold_offered(cell) - held);
#endif
    return true;
#endif
}

void main()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    uint index = pixel_index(pixel);
    Window window = pixel_window(index);
    if (is_finished(window))
        discard;

    SvWalkRay ray = walk_ray(pixel);
    SvWalk ends[CELLS];
    bool whole = true;
    for (int end = 0; end < CELLS; end++) {
        uint cell = cell_index(index, end);
        tally_open(cell);
        SvWalk walk = sv_walk_start(end == 1);
        if (tile.round > 0u)
            walk = walks[cell];
        else if (end == 0)
            walk = start_counted_walk(index);

        uvec2 numbers = end == 0 ? window.numbers.xy : window.numbers.zw;
        if (take_held(cell, walk, numbers))
            sv_walk_close_layer(HOST, ray, walk);
        else
            whole = false;
        window.numbers = end == 0 ? uvec4(numbers, window.numbers.zw) : uvec4(window.numbers.xy, numbers);
        walks[cell] = walk;
        ends[end] = walk;
    }
#if HOLD == HOLD_LIST
    hold_check(index);
#endif
    report_trouble();

    vec2 next = texelFetch(next_layers, pixel, 0).xy;
    if (whole)
        window = Window(window.layers, vec2(next.x, CELLS == 2 ? -next.y : SV_FAR), ALL_NUMBERS);
    bool decided = sv_walk_is_decided(HOST, ends[0]);
    if (!decided && !(whole && next.x == SV_FAR)) {
        stay_undecided(index, window);
        discard;
    }
    keep_window(index, FINISHED);
    write_sample(ray, decided || CELLS == 1 ? ends[0].shown : sv_walks_meet(HOST, ray, ends[0], ends[CELLS - 1]));
}
