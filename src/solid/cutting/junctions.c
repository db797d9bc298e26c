#include "solid/cutting/junctions.h"

#include "solid/cutting/seams.h"

#include <string.h>

/* A point that is kept is known at least this well. */
#define WORST_KEPT_ESTIMATE 0x1p-38

typedef struct {
    SvSeam seam;
    uint32_t panes[2]; /* rising */
} Crossing;

struct SvJunctions {
    SvProbe *probe;
    SvMarks *marks;
    SV_ARRAY(SvPane) panes;
    SV_ARRAY(SvBox) boxes;
    SV_ARRAY(Crossing) crossings; /* by their first pane */
    SvIndices starts;             /* of each pane's crossings, and their end */
    SvIndices slots; /* for each pane, its crossing with the pane in hand, if that is not stale */
    SvIndices ring;  /* the half-edges on the edge in hand */

    /* For each gate. */
    SV_ARRAY(int32_t) walked, windings;
    SV_ARRAY(uint8_t) inside;
};

SvJunctions *sv_junctions_new(SvProbe *probe)
{
    SvJunctions *self = g_new0(SvJunctions, 1);
    self->probe = probe;
    return self;
}

void sv_junctions_free(SvJunctions *junctions)
{
    g_free(junctions->panes.items);
    g_free(junctions->boxes.items);
    g_free(junctions->crossings.items);
    g_free(junctions->starts.items);
    g_free(junctions->slots.items);
    g_free(junctions->ring.items);
    g_free(junctions->walked.items);
    g_free(junctions->windings.items);
    g_free(junctions->inside.items);
    g_free(junctions);
}

/* Sets the material of each part about a junction: bit i of a part's number says that it is above pane i.
 * `windings` are those of the part that faces the reference point, and are spoilt. A simple body's own face
 * says what its winding number is, so that need not have been walked to. */
static void find_materials(const SvJunctions *self, int32_t *windings, const SvPane *const *panes, int count,
                           SvMaterial parts[8])
{
    const SvProbe *probe = self->probe;
    const SvFormula *formula = &probe->cell->formula;
    uint8_t *inside = self->inside.items;
    unsigned part = 0;
    for (int i = 0; i < count; i++) {
        part |= (unsigned)panes[i]->faces_reference << i;
        if (panes[i]->simple_gate != SV_NO_INDEX)
            windings[panes[i]->simple_gate] = !panes[i]->faces_reference;
    }
    for (uint32_t i = 0; i < formula->count; i++)
        inside[i] = sv_gate_holds(&formula->gates[i], windings[i]) ? 0xff : 0;

    /* A Gray code visits each part by passing one pane at a time. */
    unsigned differing = 0;
    for (unsigned step = 1; step < 1U << count; step++) {
        const int passed = __builtin_ctz(step);
        sv_probe_pass(probe, panes[passed]->face, part >> passed & 1, windings);
        part ^= 1U << passed;
        differing ^= 1U << passed;
        for (unsigned rest = differing; rest != 0; rest &= rest - 1) {
            const SvFace *face = &probe->soup->faces[panes[__builtin_ctz(rest)]->face];
            for (uint32_t i = 0; i < face->term_count; i++) {
                const uint32_t gate = sv_probe_gate(probe, probe->soup->terms[face->first_term + i].leaf);
                if (gate != SV_NO_INDEX)
                    inside[gate] = (inside[gate] & ~(1U << part)) |
                                   sv_gate_holds(&formula->gates[gate], windings[gate]) << part;
            }
        }
    }
    sv_formula_evaluate(formula, inside, parts);
}

/* The parts about the seam of two panes, on the side of the third that `part` gives. */
static SvQuadrants quadrants_of(const SvMaterial parts[8], int one, int other, unsigned part)
{
    const unsigned a = 1U << one, b = 1U << other;
    return (SvQuadrants){{parts[part], parts[part | a], parts[part | b], parts[part | a | b]}};
}

static bool is_change(const SvLineMark *mark)
{
    return sv_flanks_differ(sv_flanks(mark->before), sv_flanks(mark->after));
}

/* It is at the point that will be added next. */
static void add_mark(const SvJunctions *self, SvLineMark mark)
{
    mark.point = (uint32_t)self->marks->points.count;
    SV_ARRAY_ADD(&self->marks->marks, mark);
}

static void add_point(const SvJunctions *self, SvPoint point)
{
    if (point.error > WORST_KEPT_ESTIMATE)
        sv_exact_refine(self->probe->exact, &point);
    SV_ARRAY_ADD(&self->marks->points, point);
}

static bool is_in_cell(const SvProbe *probe, const SvPoint *point)
{
    for (int axis = 0; axis < 3; axis++)
        if (!sv_point_is_beyond(probe->exact, point, axis, probe->cell->bounds.min.at[axis]) ||
            sv_point_is_beyond(probe->exact, point, axis, probe->cell->bounds.max.at[axis]))
            return false;
    return true;
}

static bool lies_in(const SvProbe *probe, const SvPoint *point, uint32_t face)
{
    if (face == point->face || !point->is_on_edge)
        return face == point->face || face == point->line[0] || face == point->line[1];
    int ends = 0;
    for (int k = 0; k < 3; k++) {
        const uint32_t corner = probe->soup->mesh->triangles[face].corner[k];
        ends += (corner == point->line[0]) + (corner == point->line[1]);
    }
    return ends == 2;
}

/* Whether the line from the reference point along `way` surely misses the face: it passes one edge on the
 * left and another on the right. */
static inline bool surely_misses(const SvWall *wall, SvVec3 reference, SvVec3 way, double error)
{
    const SvVec3 a = sv_vec3_sub(wall->corners[0]->at, reference),
                 b = sv_vec3_sub(wall->corners[1]->at, reference),
                 c = sv_vec3_sub(wall->corners[2]->at, reference);
    const SvVec3 across = sv_vec3_cross(way, a);
    const double ab = sv_vec3_dot(across, b), ca = -sv_vec3_dot(across, c),
                 bc = sv_vec3_dot(sv_vec3_cross(way, b), c);
    const double size = sv_vec3_norm1(a) + sv_vec3_norm1(b) + sv_vec3_norm1(c), doubt = size * size * error;
    return (MIN(ab, MIN(bc, ca)) < -doubt) & (MAX(ab, MAX(bc, ca)) > doubt);
}

/* Sets `walked` to the winding numbers at the point where these panes meet, before any face that it lies in
 * is passed. */
static void walk_to(const SvJunctions *self, const SvPoint *point, const SvPane *const own[3])
{
    const SvProbe *probe = self->probe;
    const SvSite *reference = &probe->cell->reference;
    const SvBox path = sv_box_unite(sv_box_around(reference->at, 0), sv_box_around(point->at, point->error));
    const SvVec3 way = sv_vec3_sub(point->at, reference->at);
    const double error = point->error + 0x1p-50 * (sv_vec3_norm1(way) + SV_SITE_GRID);
    sv_probe_start(probe, self->walked.items);
    for (size_t i = 0; i < self->panes.count; i++) {
        const SvPane *pane = &self->panes.items[i];
        const uint32_t gate = pane->simple_gate;
        const bool is_known =
            (gate != SV_NO_INDEX) &
            ((gate == own[0]->simple_gate) | (gate == own[1]->simple_gate) | (gate == own[2]->simple_gate));
        if (is_known || !sv_boxes_overlap(path, self->boxes.items[i]) ||
            surely_misses(&pane->wall, reference->at, way, error) || lies_in(probe, point, pane->face))
            continue;
        const bool downward = pane->faces_reference;
        bool crosses = sv_point_is_above(probe->exact, &pane->wall, point) != downward;
        for (int k = 0; k < 3 && crosses; k++) {
            const SvWall side = sv_wall(reference, pane->wall.corners[k], pane->wall.corners[(k + 1) % 3]);
            crosses = sv_point_is_above(probe->exact, &side, point) != downward;
        }
        if (crosses)
            sv_probe_pass(probe, pane->face, downward, self->walked.items);
    }
}

static SvPane pane_of(const SvProbe *probe, uint32_t face)
{
    const SvSoup *soup = probe->soup;
    const SvFace *record = &soup->faces[face];
    SvPane pane = {sv_wall_of_face(probe->sites, soup->mesh->triangles[face]), face, SV_NO_INDEX, false};
    if (soup->bodies[record->body].is_simple)
        pane.simple_gate = sv_probe_gate(probe, soup->terms[record->first_term].leaf);
    pane.faces_reference = sv_site_is_above(probe->exact, &pane.wall, &probe->cell->reference);
    return pane;
}

/* Takes `windings` on to the face of one half-edge in the ring, past those of the others that hide it. */
static void walk_around(const SvJunctions *self, uint32_t half_edge)
{
    const SvProbe *probe = self->probe;
    const SvMesh *mesh = probe->soup->mesh;
    const SvSite *sites = probe->sites, *goal = &sites[sv_half_edge_apex(mesh, half_edge)];
    const SvWall sight = sv_wall(&probe->cell->reference, &sites[sv_half_edge_from(mesh, half_edge)],
                                 &sites[sv_half_edge_to(mesh, half_edge)]);
    const bool side = sv_site_is_above(probe->exact, &sight, goal);

    SV_ARRAY_EACH (other, &self->ring) {
        if (*other == half_edge ||
            sv_site_is_above(probe->exact, &sight, &sites[sv_half_edge_apex(mesh, *other)]) != side)
            continue;
        const SvPane pane = pane_of(probe, *other / 3);
        const bool downward = pane.faces_reference;
        if (sv_site_is_above(probe->exact, &pane.wall, goal) != downward)
            sv_probe_pass(probe, pane.face, downward, self->windings.items);
    }
}

/* Every face on the edge finds the junction, and the first that matters handles it for all. */
static bool gather_ring(SvJunctions *self, uint32_t half_edge)
{
    const uint32_t *links = self->probe->soup->links;
    self->ring.count = 0;
    SV_ARRAY_ADD(&self->ring, half_edge);
    for (uint32_t other = links[half_edge]; other != half_edge; other = links[other]) {
        if (!sv_probe_face_matters(self->probe, other / 3))
            continue;
        if (other < half_edge)
            return false;
        SV_ARRAY_ADD(&self->ring, other);
    }
    return true;
}

/* Adds the marks on a half-edge and on its face's seam. Returns whether they change anything. */
static bool mark_piercing(const SvJunctions *self, uint32_t half_edge, const SvPane *pierced, bool rising)
{
    const SvPane pane = pane_of(self->probe, half_edge / 3);
    SvMaterial parts[8];
    memcpy(self->windings.items, self->walked.items, self->probe->cell->formula.count * sizeof(int32_t));
    if (pane.simple_gate == SV_NO_INDEX)
        walk_around(self, half_edge);
    find_materials(self, self->windings.items, (const SvPane *[]){&pane, pierced}, 2, parts);

    const SvQuadrants below = {{parts[0], parts[1]}}, above = {{parts[2], parts[3]}};
    if (sv_edge_state(below) != 0 || sv_edge_state(above) != 0)
        add_mark(self, (SvLineMark){.face = pane.face,
                                    .other = SV_OWN_EDGE(half_edge % 3),
                                    .crosser = pierced->face,
                                    .rising = rising,
                                    .before = rising ? below : above,
                                    .after = rising ? above : below});

    const bool is_first = pane.face < pierced->face;
    SvLineMark end = {.face = MIN(pane.face, pierced->face),
                      .other = MAX(pane.face, pierced->face),
                      .crosser = SV_NO_INDEX,
                      .rising = rising == is_first};
    *(end.rising ? &end.after : &end.before) = quadrants_of(parts, !is_first, is_first, 0);
    if (!is_change(&end))
        return false;
    add_mark(self, end);
    return true;
}

static void visit_piercing(SvJunctions *self, const SvSeamEnd *end, const SvPane *owner,
                           const SvPane *pierced, bool rising)
{
    const SvProbe *probe = self->probe;
    if (!gather_ring(self, end->half_edge) || !is_in_cell(probe, &end->point))
        return;
    walk_to(self, &end->point, (const SvPane *[]){owner, pierced, pierced});
    const size_t mark_count = self->marks->marks.count;
    bool changes = false;
    SV_ARRAY_EACH (half_edge, &self->ring)
        changes |=
            mark_piercing(self, *half_edge, pierced,
                          rising == (sv_half_edge_from(probe->soup->mesh, *half_edge) == end->point.line[0]));
    if (changes)
        add_point(self, end->point);
    else
        self->marks->marks.count = mark_count;
}

static bool is_end_above(const SvProbe *probe, const SvSeamEnd *end, const SvPane *pane)
{
    return end->half_edge == SV_NO_INDEX
               ? sv_site_is_above(probe->exact, &pane->wall, &probe->sites[end->corner])
               : sv_point_is_above(probe->exact, &pane->wall, &end->point);
}

static bool have_common_corner(const SvPane *const panes[3])
{
    for (int k = 0; k < 3; k++) {
        const SvSite *corner = panes[0]->wall.corners[k], *const *b = panes[1]->wall.corners,
                     *const *c = panes[2]->wall.corners;
        if ((corner == b[0] || corner == b[1] || corner == b[2]) &&
            (corner == c[0] || corner == c[1] || corner == c[2]))
            return true;
    }
    return false;
}

/* Seam i is that of the two panes other than pane i. They meet when two of the seams pass their third pane.
 */
static void visit_triple(SvJunctions *self, const SvPane *const panes[3], const SvSeam *const seams[3])
{
    const SvProbe *probe = self->probe;
    if (have_common_corner(panes))
        return;
    bool rising[3];
    for (int i = 0; i < 3; i++) {
        rising[i] = is_end_above(probe, &seams[i]->ends[1], panes[i]);
        if (i < 2 && is_end_above(probe, &seams[i]->ends[0], panes[i]) == rising[i])
            return;
    }
    SvPoint point = {.face = panes[0]->face, .line = {panes[1]->face, panes[2]->face}};
    const SvPoint *from = &seams[0]->ends[0].point, *to = &seams[0]->ends[1].point;
    sv_point_estimate(&point, &panes[0]->wall, from->at, to->at, MAX(from->error, to->error));
    if (!is_in_cell(probe, &point))
        return;

    SvMaterial parts[8];
    walk_to(self, &point, panes);
    find_materials(self, self->walked.items, panes, 3, parts);
    const size_t mark_count = self->marks->marks.count;
    for (int i = 0; i < 3; i++) {
        const int one = i == 0, other = i == 2 ? 1 : 2;
        SvLineMark mark = {.face = panes[one]->face,
                           .other = panes[other]->face,
                           .crosser = panes[i]->face,
                           .rising = rising[i]};
        mark.before = quadrants_of(parts, one, other, (unsigned)!rising[i] << i);
        mark.after = quadrants_of(parts, one, other, (unsigned)rising[i] << i);
        if (is_change(&mark))
            add_mark(self, mark);
    }
    if (self->marks->marks.count > mark_count)
        add_point(self, point);
}

static void find_triples(SvJunctions *self)
{
    const Crossing *crossings = self->crossings.items;
    const uint32_t *starts = self->starts.items;
    const SvPane *panes = self->panes.items;
    uint32_t *slots = self->slots.items;
    memset(slots, 0xff, self->panes.count * sizeof *slots);
    for (uint32_t a = 0; a < self->panes.count; a++) {
        for (uint32_t ac = starts[a]; ac < starts[a + 1]; ac++)
            slots[crossings[ac].panes[1]] = ac;
        for (uint32_t ab = starts[a]; ab + 1 < starts[a + 1]; ab++) {
            const uint32_t b = crossings[ab].panes[1];
            for (uint32_t bc = starts[b]; bc < starts[b + 1]; bc++) {
                const uint32_t c = crossings[bc].panes[1], ac = slots[c];
                if (ac >= starts[a] && ac < starts[a + 1])
                    visit_triple(
                        self, (const SvPane *[]){&panes[a], &panes[b], &panes[c]},
                        (const SvSeam *[]){&crossings[bc].seam, &crossings[ac].seam, &crossings[ab].seam});
            }
        }
    }
}

static void visit_pair(SvJunctions *self, uint32_t one, uint32_t other, SvBox cell_box)
{
    const SvPane *panes[2] = {&self->panes.items[one], &self->panes.items[other]};
    SV_ARRAY_RESERVE(&self->crossings, self->crossings.count + 1);
    Crossing *crossing = &self->crossings.items[self->crossings.count];
    if (!sv_panes_cross(self->probe->exact, self->probe->sites, panes[0], panes[1], &crossing->seam))
        return;
    const SvSeamEnd *ends = crossing->seam.ends;
    if (!sv_boxes_overlap(cell_box, sv_box_unite(sv_box_around(ends[0].point.at, ends[0].point.error),
                                                 sv_box_around(ends[1].point.at, ends[1].point.error))))
        return;
    crossing->panes[0] = one;
    crossing->panes[1] = other;
    self->crossings.count++;
    for (int i = 0; i < 2; i++) {
        const bool is_first = ends[i].half_edge / 3 == panes[0]->face;
        if (ends[i].half_edge != SV_NO_INDEX)
            visit_piercing(self, &ends[i], panes[!is_first], panes[is_first], is_first == (i == 0));
    }
}

static void find_crossings(SvJunctions *self, const SvCell *cell)
{
    const SvSoup *soup = self->probe->soup;
    const uint32_t count = (uint32_t)cell->faces.count;
    SV_ARRAY_RESERVE(&self->panes, count);
    SV_ARRAY_RESERVE(&self->boxes, count);
    SV_ARRAY_RESERVE(&self->starts, count + 1);
    SV_ARRAY_RESERVE(&self->slots, count);
    self->panes.count = count;
    self->crossings.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        self->panes.items[i] = pane_of(self->probe, cell->faces.items[i]);
        self->boxes.items[i] = self->probe->boxes[cell->faces.items[i]];
    }

    const SvBox cell_box = sv_cell_box(cell->bounds);
    for (uint32_t one = 0, first = 0; one < count; one++) {
        self->starts.items[one] = (uint32_t)self->crossings.count;
        const SvBody *body = &soup->bodies[soup->faces[cell->faces.items[one]].body];
        first = MAX(first, one + 1);
        while (body->is_simple && first < count &&
               cell->faces.items[first] < body->first_face + body->face_count)
            first++;
        uint32_t *near = self->slots.items, near_count = 0;
        for (uint32_t other = first; other < count; other++) {
            near[near_count] = other;
            near_count += sv_boxes_overlap(self->boxes.items[one], self->boxes.items[other]);
        }
        for (uint32_t i = 0; i < near_count; i++)
            visit_pair(self, one, near[i], cell_box);
    }
    self->starts.items[count] = (uint32_t)self->crossings.count;
}

static void find_seeds(const SvJunctions *self, const SvCell *cell)
{
    const SvProbe *probe = self->probe;
    SV_ARRAY_EACH (face, &cell->faces) {
        if (probe->soup->faces[*face].component != *face)
            continue;
        const SvPane pane = pane_of(probe, *face);
        const SvVec3 start = pane.wall.corners[0]->at;
        if (sv_bounds_is_empty(sv_bounds_intersect(cell->bounds, (SvBounds){start, start})))
            continue;
        SvMaterial parts[8];
        sv_probe_walk(probe, pane.wall.corners, self->walked.items);
        find_materials(self, self->walked.items, (const SvPane *[]){&pane}, 1, parts);
        if (parts[0] != parts[1])
            SV_ARRAY_ADD(&self->marks->seeds, (SvSeed){*face, sv_state(parts[0], parts[1])});
    }
}

bool sv_cell_is_plain(const SvCell *cell, const SvSoup *soup)
{
    const uint32_t body = soup->faces[cell->faces.items[0]].body;
    return soup->bodies[body].is_simple && soup->faces[cell->faces.items[cell->faces.count - 1]].body == body;
}

void sv_junctions_find(SvJunctions *junctions, const SvCell *cell, SvMarks *marks)
{
    junctions->marks = marks;
    sv_probe_enter(junctions->probe, cell);
    SV_ARRAY_RESERVE(&junctions->walked, cell->formula.count);
    SV_ARRAY_RESERVE(&junctions->windings, cell->formula.count);
    SV_ARRAY_RESERVE(&junctions->inside, cell->formula.count);
    find_seeds(junctions, cell);
    if (sv_cell_is_plain(cell, junctions->probe->soup))
        return;
    find_crossings(junctions, cell);
    if (junctions->crossings.count >= 3)
        find_triples(junctions);
}
