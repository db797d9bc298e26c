/* The geometry pass of the methods that capture every crossing at once. */

void main()
{
    SvWalkCrossing crossing;
    if (!find_crossing(crossing))
        discard;

    /* A closed surface's crossings sum to zero, so the opposites of those beyond the near plane add up to the
     * winding number at it. */
    if ((face_names.w & LEAF_COUNTED_AT_NEAR) != 0u)
        crossing = SvWalkCrossing(SV_BEHIND, SV_BEHIND, crossing.node, 0u, -crossing.change);

    uint cell = cell_index(pixel_index(ivec2(gl_FragCoord.xy)), CELLS == 1 ? 0 : int(map_depth(crossing.near) * CELLS));
#if WITH_COUNT
    hold_count(cell);
#else
    hold_put(cell, crossing, FACE_NUMBER);
#endif
}
