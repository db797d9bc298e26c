/* Colours, and the lighting of the faces and caps that the walk meets. See walk.h. */
#ifndef SV_WALK_SHADING_H
#define SV_WALK_SHADING_H

/* sRGB, premultiplied by alpha. */
SV_STRUCT(SvTint)
{
    real red, green, blue, alpha;
};

/* `colour` is 0xRRGGBB in its low bits. */
SV_FUNCTION SvTint sv_tint(uint colour, real light, real gloss, real alpha)
{
    real gain = light / 255.0f;
    SvTint tint;
    tint.red = alpha * sv_min(sv_real((colour >> 16) & 255u) * gain + gloss, 1.0f);
    tint.green = alpha * sv_min(sv_real((colour >> 8) & 255u) * gain + gloss, 1.0f);
    tint.blue = alpha * sv_min(sv_real(colour & 255u) * gain + gloss, 1.0f);
    tint.alpha = alpha;
    return tint;
}

SV_FUNCTION SvTint sv_no_tint(void)
{
    return sv_tint(0u, 0.0f, 0.0f, 0.0f);
}

SV_FUNCTION real sv_opacity(uint colour)
{
    return sv_real(colour >> 24) / 255.0f;
}

SV_FUNCTION SvTint sv_over(SvTint front, SvTint back)
{
    real rest = 1.0f - front.alpha;
    front.red += rest * back.red;
    front.green += rest * back.green;
    front.blue += rest * back.blue;
    front.alpha += rest * back.alpha;
    return front;
}

SV_FUNCTION uint sv_pack_tint(SvTint tint)
{
    return sv_uint(sv_int(tint.red * 255.0f + 0.5f)) | sv_uint(sv_int(tint.green * 255.0f + 0.5f)) << 8 |
           sv_uint(sv_int(tint.blue * 255.0f + 0.5f)) << 16 |
           sv_uint(sv_int(tint.alpha * 255.0f + 0.5f)) << 24;
}

SV_FUNCTION uint sv_pack_fraction(real fraction)
{
    return sv_uint((sv_int(fraction * 511.0f + 512.5f) - 512) & 1023);
}

SV_FUNCTION uint sv_pack_normal(SvTriple normal)
{
    return sv_pack_fraction(normal.x) | sv_pack_fraction(normal.y) << 10 | sv_pack_fraction(normal.t) << 20;
}

SV_FUNCTION SvTriple sv_scale_triple(SvTriple triple, real factor)
{
    return sv_triple(triple.x * factor, triple.y * factor, triple.t * factor);
}

SV_FUNCTION real sv_square_triple(SvTriple triple)
{
    return triple.x * triple.x + triple.y * triple.y + triple.t * triple.t;
}

/* 1 for a normal that faces the eye, and otherwise -1. */
SV_FUNCTION real sv_side(SvHost host, SvWalkRay ray, SvTriple normal)
{
    real facing = sv_facing(normal.x * ray.u + normal.y * ray.v, normal.t, SV_SETTING(host, convergence));
    return facing > 0.0f ? -1.0f : 1.0f;
}

/* A point's offset from the ray, with the perspective's divisor in place of its depth. */
SV_FUNCTION SvTriple sv_from_ray(SvHost host, SvWalkRay ray, SvTriple point)
{
    real divisor = 1.0f + SV_SETTING(host, convergence) * point.t;
    return sv_triple(point.x - ray.u * divisor, point.y - ray.v * divisor, divisor);
}

/* These take the ends of an edge from sv_from_ray(). */
SV_FUNCTION real sv_edge_weight(SvTriple from, SvTriple to)
{
    return from.x * to.y - from.y * to.x;
}

SV_FUNCTION real sv_edge_distance(SvTriple from, SvTriple to)
{
    real across = to.t * from.y - from.t * to.y;
    real up = from.t * to.x - to.t * from.x;
    return sv_abs(sv_edge_weight(from, to)) * sv_inverse_sqrt(across * across + up * up + 1e-36f);
}

SV_FUNCTION SvSpot sv_triangle_spot(SvHost host, SvWalkRay ray, uint node, SvWalkTriangle face)
{
    SvTriple a = sv_from_ray(host, ray, face.a);
    SvTriple b = sv_from_ray(host, ray, face.b);
    SvTriple c = sv_from_ray(host, ray, face.c);
    real of_a = sv_edge_weight(b, c), of_b = sv_edge_weight(c, a), of_c = sv_edge_weight(a, b);
    real total = of_a + of_b + of_c;
    SvTriple blend =
        sv_scale_triple(sv_triple(of_a * face.normal_a.x + of_b * face.normal_b.x + of_c * face.normal_c.x,
                                  of_a * face.normal_a.y + of_b * face.normal_b.y + of_c * face.normal_c.y,
                                  of_a * face.normal_a.t + of_b * face.normal_b.t + of_c * face.normal_c.t),
                        total == 0.0f ? 0.0f : 1.0f / total);

    real side = sv_side(host, ray, face.normal);
    SvSpot spot;
    spot.normal = sv_scale_triple(face.normal, side);
    spot.shading = spot.normal;
    if (sv_square_triple(blend) > 0.0f)
        spot.shading = sv_scale_triple(blend, side * sv_inverse_sqrt(sv_square_triple(blend)));
    spot.edge_distance =
        sv_min(sv_min(sv_edge_distance(a, b), sv_edge_distance(b, c)), sv_edge_distance(c, a)) /
        SV_SETTING(host, pixel_size);
    spot.node = node;
    spot.paint = 0u;
    return spot;
}

SV_FUNCTION SvSpot sv_plane_spot(SvHost host, SvWalkRay ray, SvTriple normal, uint node)
{
    SvSpot spot;
    spot.normal =
        sv_scale_triple(normal, sv_side(host, ray, normal) * sv_inverse_sqrt(sv_square_triple(normal)));
    spot.shading = spot.normal;
    spot.edge_distance = SV_FAR;
    spot.node = node;
    spot.paint = 0u;
    return spot;
}

SV_FUNCTION SvSpot sv_cap_spot(SvHost host, SvWalkRay ray, uint cap)
{
    SvTriple normal = sv_triple(0.0f, 0.0f, -1.0f);
    int index = sv_int(cap - SV_FIRST_CAP);
    if (index < SV_SETTING(host, section_count)) {
        SvWalkPlane plane = SV_SETTING(host, sections)[index];
        normal = sv_triple(plane.x, plane.y, plane.t);
    }
    return sv_plane_spot(host, ray, normal, cap);
}

/* The host defines this one. */
SV_FUNCTION SvSpot sv_host_spot(SvHost host, SvWalkRay ray, uint node, uint triangle);

/* `node` may be a cap. */
SV_FUNCTION SvSpot sv_spot(SvHost host, SvWalkRay ray, uint node, uint triangle)
{
    if (node >= SV_FIRST_CAP)
        return sv_cap_spot(host, ray, node);
    return sv_host_spot(host, ray, node, triangle);
}

SV_FUNCTION real sv_spot_light(SvSpot spot)
{
    return sv_light(spot.shading.x, spot.shading.y, spot.shading.t);
}

SV_FUNCTION real sv_spot_hatch(SvHost host, SvWalkRay ray, SvSpot spot)
{
    real slant = (spot.node & 1u) == 0u ? 1.0f : -1.0f;
    return spot.node < SV_FIRST_CAP ? 0.0f : sv_hatch(ray.x, ray.y, slant, SV_SETTING(host, scale));
}

SV_FUNCTION SvTint sv_shade(SvHost host, SvWalkRay ray, SvSpot spot, uint colour, real alpha)
{
    bool cap = spot.node >= SV_FIRST_CAP;
    real light = sv_spot_light(spot);
    return sv_tint(colour, cap ? sv_cap_light(light, sv_spot_hatch(host, ray, spot)) : light,
                   cap ? 0.0f : sv_gloss(spot.shading.x, spot.shading.y, spot.shading.t), alpha);
}

#endif
