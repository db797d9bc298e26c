/* Tests an edge's fins against the resolved surface. An edge counts only where that surface traps it, so there
 * is no line where a leaf is hidden or trimmed away, and none where a flush neighbour covers the fin.
 *
 * For the step right and the step down, with MAX blending and 0 for nothing:
 *   xy: twice the kind of a crease, plus the share of the step at which it lies
 *   zw: 1 plus how far a widened back face reaches past the pixel that is in front */

flat in vec4 leaf_rect;
flat in vec3 edge_from, edge_to;
flat in vec3 face_normal, face_outward;
flat in vec3 ridge_fin, valley_fin;

layout(location = 0) out vec4 marks;

/* Where the edge crosses the step between two rays, and the point of the edge that is seen there. */
bool cross_step(vec2 ray, vec2 next_ray, out float share, out vec3 point)
{
    float side = edge_weight(beside_ray(edge_from, ray), beside_ray(edge_to, ray));
    float next_side = edge_weight(beside_ray(edge_from, next_ray), beside_ray(edge_to, next_ray));
    share = side / (side - next_side);
    vec2 from = beside_ray(edge_from, mix(ray, next_ray, share)), to = beside_ray(edge_to, mix(ray, next_ray, share));
    float along = dot(from, from - to) / dot(from - to, from - to);
    point = mix(edge_from, edge_to, along);
    return (side < 0.0) != (next_side < 0.0) && along >= 0.0 && along <= 1.0;
}

/* A fin shows where the surface beyond the edge bends further than it does. */
int crease_kind(Hit here, Hit next, vec3 point)
{
    bool starts_on_face = dot(here.normal, face_normal) > dot(next.normal, face_normal);
    vec3 within = starts_on_face ? here.normal : next.normal, beyond = starts_on_face ? next.normal : here.normal;
    if (!here.found || here.leaf != next.leaf || dot(within, face_normal) < SV_FLAT_COSINE ||
        abs(shell_height(here, point, SV_FLAT_STEP)) > 1.0 || abs(shell_height(next, point, SV_FLAT_STEP)) > 1.0)
        return NO_LINE;
    vec3 onward = dot(beyond, face_normal) * face_outward - dot(beyond, face_outward) * face_normal;
    bool falls = dot(beyond, face_outward) > 0.0;
    return falls ? (dot(onward, ridge_fin) < 0.0 ? SV_LINE_RIDGE : NO_LINE) : (dot(onward, valley_fin) > 0.0 ? SV_LINE_VALLEY : NO_LINE);
}

vec2 mark_step(ivec2 pixel, ivec2 next_pixel)
{
    float share;
    vec3 point;
    if (!cross_step(pixel_ray(pixel), pixel_ray(next_pixel), share, point) || any(equal(next_pixel, tile.size)))
        return vec2(0.0);
    Hit here = resolved_hit(pixel), next = resolved_hit(next_pixel);
    if (ridge_fin != vec3(0.0)) {
        int kind = crease_kind(here, next, point);
        return vec2(kind == NO_LINE ? 0.0 : float(2 * kind) + share, 0.0);
    }
    if (is_in_front(here, next))
        return vec2(0.0, abs(shell_height(here, point, 0.5)) < 1.0 ? 1.0 + share : 0.0);
    return vec2(0.0, next.found && abs(shell_height(next, point, 0.5)) < 1.0 ? 2.0 - share : 0.0);
}

void main()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec2 place = vec2(pixel + tile.origin);
    if (any(lessThan(place + 1.0, leaf_rect.xy)) || any(greaterThanEqual(place, leaf_rect.zw)))
        discard; /* a tile there would not have drawn this leaf at all */
    marks.xz = mark_step(pixel, pixel + ivec2(1, 0));
    marks.yw = mark_step(pixel, pixel + ivec2(0, 1));
}
