#include "geometry/planar/path.h"

#include "geometry/planar/vec2.h"

SvPath *sv_path_new(void)
{
    SvPath *path = g_new0(SvPath, 1);
    path->points = g_array_new(false, false, sizeof(SvVec2));
    path->chains = g_array_new(false, false, sizeof(SvChain));
    return path;
}

void sv_path_free(SvPath *path)
{
    g_array_unref(path->points);
    g_array_unref(path->chains);
    g_free(path);
}

static SvChain *last_chain(SvPath *path)
{
    return &g_array_index(path->chains, SvChain, path->chains->len - 1);
}

static void append(SvPath *path, SvVec2 point)
{
    g_array_append_val(path->points, point);
    last_chain(path)->count++;
}

bool sv_path_reserve(SvPath *path, double count)
{
    path->wanted += count;
    return path->wanted <= SV_MAX_REGION_POINTS;
}

void sv_path_move_to(SvPath *path, SvVec2 to)
{
    if (!sv_path_reserve(path, 1) && path->chains->len > 0)
        return;
    const SvChain chain = {.first = path->points->len};
    g_array_append_val(path->chains, chain);
    append(path, to);
}

void sv_path_line_to(SvPath *path, SvVec2 to)
{
    if (sv_path_reserve(path, 1))
        append(path, to);
}

void sv_path_close(SvPath *path)
{
    last_chain(path)->closed = true;
}

static SvVec2 quadratic_point(SvVec2 a, SvVec2 b, SvVec2 c, double t)
{
    return sv_vec2_mix(sv_vec2_mix(a, b, t), sv_vec2_mix(b, c, t), t);
}

void sv_path_quadratic_to(SvPath *path, SvVec2 control, SvVec2 to, double segments)
{
    if (!sv_path_reserve(path, segments))
        return;
    const SvVec2 from = sv_path_end(path);
    for (int i = 1; i < segments; i++)
        append(path, quadratic_point(from, control, to, i / segments));
    append(path, to);
}

void sv_path_cubic_to(SvPath *path, SvVec2 first_control, SvVec2 second_control, SvVec2 to, double segments)
{
    if (!sv_path_reserve(path, segments))
        return;
    const SvVec2 from = sv_path_end(path);
    for (int i = 1; i < segments; i++) {
        const double t = i / segments;
        append(path, sv_vec2_mix(quadratic_point(from, first_control, second_control, t),
                                 quadratic_point(first_control, second_control, to, t), t));
    }
    append(path, to);
}

SvVec2 sv_arc_point(const SvArc *arc, double degrees)
{
    return sv_vec2_add(arc->centre, sv_vec2_add(sv_vec2_scale(arc->axes[0], sv_cos_degrees(degrees)),
                                                sv_vec2_scale(arc->axes[1], sv_sin_degrees(degrees))));
}

void sv_path_add_arc(SvPath *path, const SvArc *arc, double segments)
{
    if (!sv_path_reserve(path, segments))
        return;
    for (int i = 1; i <= segments; i++)
        append(path, sv_arc_point(arc, arc->start + arc->sweep * i / segments));
}

void sv_path_transform(SvPath *path, size_t first, const SvAffine *transform)
{
    for (size_t i = first; i < path->points->len; i++) {
        SvVec2 *point = &g_array_index(path->points, SvVec2, i);
        *point = sv_vec2_transform(transform, *point);
    }
}

void sv_path_add_to_region(const SvPath *path, SvChain chain, SvRegion *region)
{
    const SvVec2 *points = sv_path_points(path, chain);
    sv_region_add_loop(region, points, chain.count - sv_vec2_equal(points[0], points[chain.count - 1]));
}

bool sv_path_check(const SvPath *path, GError **error)
{
    return sv_region_check_size(
        path->wanted, sv_points_magnitude((const SvVec2 *)path->points->data, path->points->len), error);
}

SvRegion *sv_path_fill(const SvPath *path, SvFillRule rule, const SvProgress *progress, GError **error)
{
    if (!sv_path_check(path, error))
        return NULL;
    g_autoptr(SvRegion) loops = sv_region_new();
    for (guint i = 0; i < path->chains->len; i++)
        sv_path_add_to_region(path, sv_path_chain(path, i), loops);
    return sv_region_new_resolved(loops, rule, progress, error);
}
