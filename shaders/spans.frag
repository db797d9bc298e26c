/* Gives each pixel of an S-buffer the places that it was counted to need. Empty pixels cost nothing. */

void main()
{
    uint cell = pixel_index(ivec2(gl_FragCoord.xy));
    uint count = held_head(cell, 0u);
    if (count == 0u)
        discard;
    imageStore(heads, int(cell_count() + cell), uvec4(atomicAdd(status.allocated[0], count)));
}
