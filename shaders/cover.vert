/* One fragment for each pixel of the tile. */

void main()
{
    gl_Position = cover_position(gl_VertexID);
}
