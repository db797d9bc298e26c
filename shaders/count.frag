/* The winding numbers where peeling starts, in one pass and with no sorting, however many layers the sections
 * remove (Rossignac, Fudos and Vasilakis, "Direct Rendering of Boolean Combinations of Self-Trimmed Surfaces",
 * section 5.1). Each is minus the sum of its leaf's crossings beyond that point. */

/* For each pixel, an open table of tile.tally_places leaves and their winding numbers. */
layout(std430, binding = 3) buffer Windings { uint windings[]; };

void main()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    SvWalkCrossing crossing;
    if (!find_crossing(crossing) || !is_beyond_start(crossing, pixel))
        discard;
    uint first = pixel_index(pixel) * tile.tally_places;
    for (uint probe = 0u; probe < min(tile.tally_places, MOST_LAPS); probe++) {
        uint entry = 2u * (first + ((crossing.node + probe) & (tile.tally_places - 1u)));
        uint owner = atomicCompSwap(windings[entry], 0u, crossing.node + 1u);
        if (owner == 0u || owner == crossing.node + 1u) {
            atomicAdd(windings[entry + 1u], uint(-crossing.change));
            return;
        }
    }
    atomicOr(status.trouble, TALLY_FULL);
}
