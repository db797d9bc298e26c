/* A loop is a few runs, each on one facet of the solid. Runs are cut off as flat polygons until one is left:
 * by a chord, where a crease passes right through the cell, or at the corner where a run meets its
 * neighbours. */
#include "scene/meshing/patch.h"

#include "geometry/planar/triangulate.h"

enum {
    MOST_RUNS = 64,
    MOST_RUNS_CUT = 12, /* with more, the surface is as good as smooth */
    MOST_FLAT_KNOTS = 32,
    REFINEMENTS = 3,
};

/* How hard a corner is drawn to its anchor, along any direction in which its facets leave it free. */
#define ANCHOR_PULL 1e-9

/* A small share of the way from one point to another. */
#define NEARLY 0.02

typedef struct {
    const SvSampling *sampling;
    const SvProbe *probe;
    SvBounds region;
    SvBounds reach; /* a corner may poke into a cell whose edges it does not cross */
    GArray *loop;
    SvPatches *patches;
    unsigned runs[MOST_RUNS]; /* the knot at which each starts */
    unsigned run_count;
} Patch;

static SvKnot *knot_at(const Patch *patch, unsigned place)
{
    return &g_array_index(patch->loop, SvKnot, place % patch->loop->len);
}

static SvKnot *run_start(const Patch *patch, unsigned run)
{
    return knot_at(patch, patch->runs[run % patch->run_count]);
}

static void find_runs(Patch *patch)
{
    patch->run_count = 0;
    for (unsigned i = 0; i < patch->loop->len && patch->run_count < MOST_RUNS; i++) {
        const SvFacet *before = knot_at(patch, i + patch->loop->len - 1)->beyond,
                      *after = knot_at(patch, i)->beyond;
        if (before != after && !sv_sampling_same_face(patch->sampling, before, after))
            patch->runs[patch->run_count++] = i;
    }
}

static SvKnot new_knot(const Patch *patch, SvVec3 point)
{
    return (SvKnot){.point = point,
                    .vertex = sv_mesh_add_vertex(patch->patches->mesh, point) | SV_OWN_VERTEX};
}

static void add_triangle(const Patch *patch, const SvKnot *a, const SvKnot *b, const SvKnot *c,
                         uint32_t colour)
{
    sv_mesh_add_triangle(patch->patches->mesh, a->vertex, b->vertex, c->vertex);
    g_array_append_val(patch->patches->colours, colour);
}

static SvVec3 mean_point(const SvKnot *knots, unsigned count)
{
    SvVec3 sum = {0};
    for (unsigned i = 1; i < count; i++)
        sum = sv_vec3_add(sum, sv_vec3_sub(knots[i].point, knots[0].point));
    return sv_vec3_add_scaled(knots[0].point, sum, 1.0 / count);
}

/* Twice the area, along the normal. */
static SvVec3 area_vector(const SvKnot *knots, unsigned count)
{
    SvVec3 sum = {0};
    for (unsigned i = 2; i < count; i++)
        sum = sv_vec3_add(sum, sv_vec3_cross(sv_vec3_sub(knots[i - 1].point, knots[0].point),
                                             sv_vec3_sub(knots[i].point, knots[0].point)));
    return sum;
}

static void add_fan(const Patch *patch, const SvKnot *knots, unsigned count, SvVec3 centre)
{
    const SvKnot hub = new_knot(patch, centre);
    for (unsigned i = 0; i < count; i++)
        add_triangle(patch, &hub, &knots[i], &knots[(i + 1) % count], knots[i].beyond->colour);
}

/* The next cell could use a diagonal that lies in the wall between them too, and four triangles would meet.
 */
static bool has_diagonal_in_wall(const SvKnot *knots, unsigned count, const SvMesh *cut)
{
    for (size_t i = 0; i < 3 * cut->triangle_count; i++) {
        const uint32_t *corner = cut->triangles[i / 3].corner;
        const uint32_t from = corner[i % 3], to = corner[(i + 1) % 3];
        if ((from + 1) % count != to && (knots[from].walls & knots[to].walls))
            return true;
    }
    return false;
}

static void add_flat(const Patch *patch, const SvKnot *knots, unsigned count)
{
    SvVec3 points[MOST_FLAT_KNOTS];
    SvTriangle triangles[MOST_FLAT_KNOTS];
    uint32_t corners[MOST_FLAT_KNOTS];
    SvMesh cut = {.vertices = points, .triangles = triangles, .triangle_capacity = MOST_FLAT_KNOTS};
    if (count <= MOST_FLAT_KNOTS) {
        for (unsigned i = 0; i < count; i++) {
            points[i] = knots[i].point;
            corners[i] = i;
        }
        cut.vertex_count = count;
        sv_mesh_add_face(&cut, corners, count);
    }
    if (cut.triangle_count + 2 != count || has_diagonal_in_wall(knots, count, &cut)) {
        add_fan(patch, knots, count, mean_point(knots, count));
        return;
    }
    for (size_t i = 0; i < cut.triangle_count; i++) {
        const uint32_t *corner = triangles[i].corner;
        add_triangle(patch, &knots[corner[0]], &knots[corner[1]], &knots[corner[2]], knots->beyond->colour);
    }
}

/* The knots of a run, with the first of the next, and room for one more. Returns 0 when they are too many. */
static unsigned copy_run(const Patch *patch, unsigned run, SvKnot knots[MOST_FLAT_KNOTS])
{
    const unsigned first = patch->runs[run], length = patch->loop->len;
    const unsigned count = (patch->runs[(run + 1) % patch->run_count] + length - first) % length + 1;
    if (count >= MOST_FLAT_KNOTS)
        return 0;
    for (unsigned i = 0; i < count; i++) {
        knots[i] = *knot_at(patch, first + i);
        knots[i].beyond = knot_at(patch, first)->beyond;
    }
    return count;
}

/* Replaces a run by a way through `via`, or straight on for NULL, that has the facets of its neighbours. */
static void cut_run(Patch *patch, unsigned run, const SvVec3 *via)
{
    SvKnot piece[MOST_FLAT_KNOTS];
    const unsigned count = copy_run(patch, run, piece), first = patch->runs[run], length = patch->loop->len;
    const SvFacet *before = knot_at(patch, first + length - 1)->beyond,
                  *after = run_start(patch, run + 1)->beyond;
    if (via) {
        piece[count] = new_knot(patch, *via);
        piece[count].beyond = piece->beyond;
    }
    add_flat(patch, piece, count + (via != NULL));

    g_autoptr(GArray) rest = g_array_sized_new(FALSE, FALSE, sizeof(SvKnot), length + 1);
    for (unsigned i = count - 1; i <= length; i++)
        g_array_append_vals(rest, knot_at(patch, first + i), 1);
    g_array_index(rest, SvKnot, rest->len - 1).beyond = before;
    if (via) {
        piece[count].beyond = after;
        g_array_append_val(rest, piece[count]);
    }
    g_array_set_size(patch->loop, 0);
    g_array_append_vals(patch->loop, rest->data, rest->len);
}

/* How far a run's polygon, closed through `via`, extends in the right sense; negative when it is inside out.
 */
static double run_area(const Patch *patch, unsigned run, SvVec3 via)
{
    SvKnot piece[MOST_FLAT_KNOTS];
    const unsigned count = copy_run(patch, run, piece);
    if (count == 0)
        return -INFINITY;
    piece[count].point = via;
    return sv_vec3_dot(area_vector(piece, count + 1), piece->beyond->normal);
}

static double least_area(const Patch *patch)
{
    return -patch->sampling->tolerance * patch->sampling->lattice.spacing;
}

/* A run between two stretches of one facet ends in a crease that is a chord. */
static bool cut_at_chord(Patch *patch)
{
    for (unsigned run = 0; run < patch->run_count; run++) {
        const SvKnot *start = run_start(patch, run), *end = run_start(patch, run + 1);
        const SvVec3 middle = sv_vec3_mix(start->point, end->point, 0.5);
        if (!sv_sampling_same_face(patch->sampling, run_start(patch, run + patch->run_count - 1)->beyond,
                                   end->beyond) ||
            run_area(patch, run, middle) < least_area(patch))
            continue;
        const bool is_side = end == knot_at(patch, patch->runs[run] + 1) ||
                             start == knot_at(patch, patch->runs[(run + 1) % patch->run_count] + 1);
        cut_run(patch, run, is_side || (start->walls & end->walls) ? &middle : NULL);
        return true;
    }
    return false;
}

static bool leaves_solid_at(const Patch *patch, SvVec3 point, SvVec3 direction)
{
    SvFacet found;
    return sv_vec3_length(direction) > 0 &&
           sv_probe_exit(patch->probe, &(SvRay){point, sv_vec3_unit(direction)}, patch->reach, &found) &&
           fabs(sv_facet_height(&found, point)) <= 4 * patch->sampling->tolerance &&
           sv_vec3_distance(found.point, point) <= NEARLY * patch->sampling->lattice.spacing;
}

/* The middle of the places where `count` runs meet. Those where the colour changes count far more, since
 * nothing else says where a border between colours crosses a crease. */
static SvVec3 find_anchor(const Patch *patch, unsigned first, unsigned count)
{
    SvVec3 anchor = {0};
    double total = 0;
    for (unsigned i = 1; i < count + (count == patch->run_count); i++) {
        const SvKnot *knot = run_start(patch, first + i);
        const double weight =
            knot->beyond->colour != run_start(patch, first + i - 1)->beyond->colour ? 1e6 : 1;
        total += weight;
        anchor = sv_vec3_mix(anchor, knot->point, weight / total);
    }
    return anchor;
}

/* The point of the surface where the facets of `count` runs meet, if they do so in this cell. */
static bool find_corner(const Patch *patch, unsigned first, unsigned count, SvVec3 *corner)
{
    const SvVec3 anchor = find_anchor(patch, first, count);
    const SvVec3 pull = sv_vec3(ANCHOR_PULL, ANCHOR_PULL, ANCHOR_PULL);
    SvAffine squares = sv_affine_scaling(pull), inverse;
    SvVec3 outward = {0};
    for (unsigned i = 0; i < count; i++) {
        const SvFacet *facet = run_start(patch, first + i)->beyond;
        for (int k = 0; k < 9; k++)
            squares.m[k / 3][k % 3] += facet->normal.at[k / 3] * facet->normal.at[k % 3];
        outward = sv_vec3_add(outward, facet->normal);
    }
    if (!sv_affine_invert(&squares, &inverse))
        return false;

    /* Least squares lose half the digits where facets are nearly parallel; repeating wins them back. */
    *corner = anchor;
    for (int round = 0; round < REFINEMENTS; round++) {
        SvVec3 moments = {0};
        for (unsigned i = 0; i < count; i++) {
            const SvFacet *facet = run_start(patch, first + i)->beyond;
            moments = sv_vec3_add_scaled(moments, facet->normal, -sv_facet_height(facet, *corner));
        }
        *corner = sv_vec3_add(*corner, sv_affine_direction(&inverse, moments));
    }
    if (!sv_region_holds(patch->reach, *corner))
        return false;
    for (unsigned i = 0; i < count; i++)
        if (fabs(sv_facet_height(run_start(patch, first + i)->beyond, *corner)) > patch->sampling->tolerance)
            return false;

    /* This way leads out through every facet alike, even at a knife edge. */
    return leaves_solid_at(patch, *corner, sv_affine_direction(&inverse, outward));
}

static bool close_at_one_corner(Patch *patch)
{
    SvVec3 corner;
    if (!find_corner(patch, 0, patch->run_count, &corner))
        return false;
    SvKnot piece[MOST_FLAT_KNOTS];
    for (unsigned run = 0; run < patch->run_count; run++)
        if (copy_run(patch, run, piece) == 0 || patch->run_count == MOST_RUNS)
            return false;

    const SvKnot apex = new_knot(patch, corner);
    for (unsigned run = 0; run < patch->run_count; run++) {
        const unsigned count = copy_run(patch, run, piece);
        piece[count] = apex;
        piece[count].beyond = piece->beyond;
        add_flat(patch, piece, count + 1);
    }
    return true;
}

/* Planes may meet on the surface although a facet has ended before then. This looks for the facet just short
 * of the corner, beside the crease that comes from `crease`. */
static bool reaches(const Patch *patch, SvVec3 corner, const SvKnot *crease, const SvKnot *inner,
                    const SvFacet *facet)
{
    const SvVec3 beside = sv_vec3_mix(crease->point, inner->point, NEARLY);
    return leaves_solid_at(patch, sv_vec3_mix(corner, beside, NEARLY), facet->normal);
}

static bool cut_at_corner(Patch *patch)
{
    for (unsigned run = 0; run < patch->run_count; run++) {
        const SvKnot *before = knot_at(patch, patch->runs[run] + patch->loop->len - 1);
        const SvKnot *start = run_start(patch, run), *end = run_start(patch, run + 1);
        const SvKnot *after = knot_at(patch, patch->runs[(run + 1) % patch->run_count] + 1);
        SvVec3 corner;
        if (find_corner(patch, run + patch->run_count - 1, 3, &corner) &&
            run_area(patch, run, corner) >= least_area(patch) &&
            reaches(patch, corner, start, before, before->beyond) &&
            reaches(patch, corner, end, after, end->beyond)) {
            cut_run(patch, run, &corner);
            return true;
        }
    }
    return false;
}

/* Detail that is too fine for the cell is spanned from one point of the surface. */
static void close_bluntly(const Patch *patch)
{
    const SvKnot *knots = knot_at(patch, 0);
    const unsigned count = patch->loop->len;
    const SvRay ray = {mean_point(knots, count), sv_vec3_unit(area_vector(knots, count))};
    SvFacet found = {.point = ray.origin};
    if (sv_vec3_length(ray.direction) > 0.5)
        sv_probe_exit(patch->probe, &ray, patch->region, &found);
    add_fan(patch, knots, count, found.point);
}

void sv_patch_span(const SvSampling *sampling, const SvProbe *probe, SvBounds cell, GArray *loop,
                   SvPatches *patches)
{
    const SvBounds reach =
        sv_bounds_grow(cell, sv_vec3_scale(sv_vec3(1, 1, 1), 2 * sampling->lattice.spacing));
    Patch patch = {sampling, probe, cell, reach, loop, .patches = patches};
    for (int cuts = 0;; cuts++) {
        find_runs(&patch);
        if (patch.run_count < 2) {
            add_flat(&patch, knot_at(&patch, 0), loop->len);
            return;
        }
        const bool may_cut = patch.run_count <= MOST_RUNS_CUT && cuts < MOST_RUNS_CUT;
        if (may_cut && cut_at_chord(&patch))
            continue;
        if (close_at_one_corner(&patch))
            return;
        if (!may_cut || !cut_at_corner(&patch)) {
            close_bluntly(&patch);
            return;
        }
    }
}
