#include "geometry/planar/region.h"

#include "base/error.h"
#include "geometry/planar/vec2.h"

SvRegion *sv_region_new(void)
{
    SvRegion *region = g_atomic_rc_box_new0(SvRegion);
    region->points = g_array_new(false, false, sizeof(SvVec2));
    region->sizes = g_array_new(false, false, sizeof(size_t));
    return region;
}

SvRegion *sv_region_copy(const SvRegion *region)
{
    SvRegion *copy = sv_region_new();
    sv_region_append(copy, region);
    return copy;
}

SvRegion *sv_region_ref(const SvRegion *region)
{
    return g_atomic_rc_box_acquire((SvRegion *)region);
}

static void clear_region(gpointer data)
{
    const SvRegion *region = data;
    g_array_unref(region->points);
    g_array_unref(region->sizes);
}

void sv_region_free(SvRegion *region)
{
    g_atomic_rc_box_release_full(region, clear_region);
}

SvOutlines sv_region_outlines(const SvRegion *region)
{
    return (SvOutlines){(SvVec2 *)region->points->data, (const size_t *)region->sizes->data,
                        region->sizes->len};
}

void sv_region_add_loop(SvRegion *region, const SvVec2 *points, size_t count)
{
    if (count < 3)
        return;
    g_array_append_vals(region->points, points, (guint)count);
    g_array_append_val(region->sizes, count);
}

void sv_region_append(SvRegion *region, const SvRegion *other)
{
    g_array_append_vals(region->points, other->points->data, other->points->len);
    g_array_append_vals(region->sizes, other->sizes->data, other->sizes->len);
    region->error = sv_vec3_max(region->error, other->error);
}

void sv_region_reverse(SvRegion *region)
{
    const SvOutlines loops = sv_region_outlines(region);
    SvVec2 *points = loops.points;
    for (size_t loop = 0; loop < loops.count; points += loops.sizes[loop++])
        for (size_t low = 0, high = loops.sizes[loop] - 1; low < high; low++, high--) {
            const SvVec2 held = points[low];
            points[low] = points[high];
            points[high] = held;
        }
}

void sv_region_transform(SvRegion *region, const SvAffine *transform)
{
    for (guint i = 0; i < region->points->len; i++) {
        SvVec2 *point = &g_array_index(region->points, SvVec2, i);
        *point = sv_vec2_transform(transform, *point);
    }
    region->error = sv_affine_extent(transform, region->error);
    if (transform->m[0][0] * transform->m[1][1] < transform->m[0][1] * transform->m[1][0])
        sv_region_reverse(region);
}

static void replace_loops(SvRegion *region, SvRegion *loops)
{
    const SvRegion old = *region;
    *region = (SvRegion){loops->points, loops->sizes, old.error};
    *loops = old;
    sv_region_free(loops);
}

static bool is_straight(SvVec2 a, SvVec2 b, SvVec2 c, double tolerance)
{
    return fabs(sv_vec2_turn(a, b, c)) <= tolerance * sv_vec2_distance(a, c);
}

static void add_straightened(SvRegion *region, SvVec2 *points, size_t count, double tolerance)
{
    size_t first = 0, end = 0;
    for (size_t i = 0; i < count; i++) {
        while (end >= 2 && is_straight(points[end - 2], points[end - 1], points[i], tolerance))
            end--;
        points[end++] = points[i];
    }
    while (end - first >= 3) {
        if (is_straight(points[end - 2], points[end - 1], points[first], tolerance))
            end--;
        else if (is_straight(points[end - 1], points[first], points[first + 1], tolerance))
            first++;
        else
            break;
    }
    sv_region_add_loop(region, points + first, end - first);
}

void sv_region_straighten(SvRegion *region, double tolerance)
{
    SvRegion *straight = sv_region_new();
    const SvOutlines loops = sv_region_outlines(region);
    SvVec2 *points = loops.points;
    for (size_t loop = 0; loop < loops.count; points += loops.sizes[loop++])
        add_straightened(straight, points, loops.sizes[loop], tolerance);
    replace_loops(region, straight);
}

static size_t pieces_of_edge(const SvVec2 *points, size_t count, size_t edge, double longest)
{
    const SvVec2 a = points[edge], b = points[(edge + 1) % count];
    return (size_t)fmax(1, ceil(hypot(b.x - a.x, b.y - a.y) / longest));
}

/* The least length of pieces that leaves no more than `most` of them. */
static double piece_length(const SvVec2 *points, size_t count, size_t most)
{
    double low = 0, high = 0;
    for (size_t i = 1; i < count; i++)
        high += hypot(points[i].x - points[i - 1].x, points[i].y - points[i - 1].y);
    for (int round = 0; round < 40; round++) {
        const double middle = (low + high) / 2;
        size_t total = 0;
        for (size_t i = 0; i < count; i++)
            total += pieces_of_edge(points, count, i, middle);
        *(total > most ? &low : &high) = middle;
    }
    return high;
}

void sv_region_subdivide(SvRegion *region, size_t least_points, double longest_edge)
{
    SvRegion *divided = sv_region_new();
    const SvOutlines loops = sv_region_outlines(region);
    const SvVec2 *points = loops.points;
    for (size_t loop = 0; loop < loops.count; points += loops.sizes[loop++]) {
        const size_t count = loops.sizes[loop], before = divided->points->len;
        const double longest = fmax(longest_edge, piece_length(points, count, least_points));
        for (size_t i = 0; i < count; i++) {
            const SvVec2 a = points[i], b = points[(i + 1) % count];
            const size_t pieces = pieces_of_edge(points, count, i, longest);
            for (size_t piece = 0; piece < pieces; piece++) {
                const double along = (double)piece / (double)pieces;
                const SvVec2 point = {a.x + (b.x - a.x) * along, a.y + (b.y - a.y) * along};
                g_array_append_val(divided->points, point);
            }
        }
        const size_t size = divided->points->len - before;
        g_array_append_val(divided->sizes, size);
    }
    replace_loops(region, divided);
}

SvBounds sv_region_bounds(const SvRegion *region)
{
    SvBounds bounds = sv_bounds_empty();
    for (guint i = 0; i < region->points->len; i++)
        bounds =
            sv_bounds_add(bounds, sv_vec3(sv_region_point(region, i).x, sv_region_point(region, i).y, 0));
    return bounds;
}

double sv_region_area(const SvRegion *region)
{
    const SvOutlines loops = sv_region_outlines(region);
    const SvVec2 *points = loops.points;
    double area = 0;
    for (size_t loop = 0; loop < loops.count; points += loops.sizes[loop++])
        area += sv_loop_area(points, loops.sizes[loop]);
    return area;
}

double sv_points_magnitude(const SvVec2 *points, size_t count)
{
    double largest = 0, sum = 0;
    for (size_t i = 0; i < count; i++) {
        const double x = fabs(points[i].x), y = fabs(points[i].y);
        largest = MAX(largest, MAX(x, y));
        sum += x + y;
    }
    return isnan(sum) ? INFINITY : largest;
}

double sv_region_magnitude(const SvRegion *region)
{
    return sv_points_magnitude((const SvVec2 *)region->points->data, region->points->len);
}

double sv_region_noise(const SvRegion *region)
{
    return 0x1p-35 * sv_region_magnitude(region);
}

bool sv_region_check_size(double point_count, double magnitude, GError **error)
{
    if (!(point_count <= SV_MAX_REGION_POINTS))
        g_set_error(error, SV_ERROR, SV_ERROR_LIMIT, _("a flat shape has more than %d corners"),
                    SV_MAX_REGION_POINTS);
    else if (!(magnitude <= SV_MAX_FLAT_COORDINATE))
        g_set_error(error, SV_ERROR, SV_ERROR_LIMIT, _("a flat shape has a coordinate beyond %g"),
                    SV_MAX_FLAT_COORDINATE);
    else
        return true;
    return false;
}

void sv_region_digest(const SvRegion *region, SvDigest *digest)
{
    sv_digest_add(digest, region ? region->sizes->len + 1 : 0);
    if (!region)
        return;
    for (guint i = 0; i < region->sizes->len; i++)
        sv_digest_add(digest, g_array_index(region->sizes, size_t, i));
    sv_digest_add_numbers(digest, (const double *)region->points->data, 2 * (size_t)region->points->len);
    sv_digest_add_numbers(digest, region->error.at, 3);
}
