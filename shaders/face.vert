/* Places a vertex in camera space. Triangles are drawn with indices, so they share this work. */

#if WITH_SORTED_TRIANGLES
layout(binding = 2) uniform usamplerBuffer order; /* a leaf's slot, and a face */
#else
layout(location = 0) in vec3 position;
layout(location = 1) in uvec2 instance; /* a leaf's slot, and the first face of the draw */
#endif

invariant out vec3 corner_point;
out uvec2 corner_names;

void main()
{
#if WITH_SORTED_TRIANGLES
    uvec2 instance = texelFetch(order, gl_VertexID / 3).xy;
    vec3 position = fetch_corner(instance.y, gl_VertexID % 3);
#endif
    corner_point = place_point(leaf_rows(instance.x, 0), position);
    corner_names = instance;
}
