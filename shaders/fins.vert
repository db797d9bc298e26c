/* Places the corners of a leaf's triangles for fins.geom. */

layout(location = 0) in mat3x4 leaf_points;
layout(location = 3) in mat3x4 leaf_normals;
layout(location = 6) in vec4 leaf_rect;
layout(location = 7) in uvec4 leaf_about;

out vec3 corner_point;
out vec4 corner_rect; /* the leaf's */
out vec3 corner_normal; /* of the face, out of the material that the leaf gives or leaves behind */

void main()
{
    Leaf leaf = Leaf(leaf_points, leaf_normals, leaf_rect, leaf_about);
    uint triangle = uint(gl_VertexID / 3);
    corner_rect = leaf.rect;
    corner_point = place_corner(leaf, triangle_texel(triangle, gl_VertexID % 3));
    corner_normal = normalize(place_normal(leaf, uintBitsToFloat(triangle_texel(triangle, 3).xyz))) *
                    ((leaf.about.w & LEAF_CUTTER) != 0u ? -1.0 : 1.0);
}
