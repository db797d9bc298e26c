#include "solid/cutting/cell.h"

void sv_cell_clear(SvCell *cell)
{
    g_free(cell->formula.gates);
    g_free(cell->faces.items);
    *cell = (SvCell){.stalls = 0};
}

void sv_probe_enter(SvProbe *probe, const SvCell *cell)
{
    probe->cell = cell;
    for (uint32_t i = 0; i < cell->formula.count; i++)
        if (cell->formula.gates[i].operation == SV_OPERATOR_LEAF)
            probe->gates[cell->formula.gates[i].leaf] = i;
}

bool sv_probe_face_matters(const SvProbe *probe, uint32_t face)
{
    const SvFace *record = &probe->soup->faces[face];
    for (uint32_t i = 0; i < record->term_count; i++)
        if (sv_probe_gate(probe, probe->soup->terms[record->first_term + i].leaf) != SV_NO_INDEX)
            return true;
    return false;
}

void sv_probe_start(const SvProbe *probe, int32_t *windings)
{
    for (uint32_t i = 0; i < probe->cell->formula.count; i++)
        windings[i] = probe->cell->formula.gates[i].winding;
}

void sv_probe_pass(const SvProbe *probe, uint32_t face, bool downward, int32_t *windings)
{
    const SvFace *record = &probe->soup->faces[face];
    for (uint32_t i = 0; i < record->term_count; i++) {
        const SvTerm term = probe->soup->terms[record->first_term + i];
        const uint32_t gate = sv_probe_gate(probe, term.leaf);
        if (gate != SV_NO_INDEX)
            windings[gate] += downward ? term.change : -term.change;
    }
}

/* The first of the sites that is no corner of the wall decides. NULL when all are. */
static const SvSite *decisive_site(const SvWall *wall, const SvSite *const *sites)
{
    for (int i = 0; i < 3; i++)
        if (sites[i] != wall->corners[0] && sites[i] != wall->corners[1] && sites[i] != wall->corners[2])
            return sites[i];
    return NULL;
}

static void walk_past(const SvProbe *probe, uint32_t face, const SvSite *const *sites, int32_t *windings)
{
    const SvSite *reference = &probe->cell->reference;
    const SvWall wall = sv_wall_of_face(probe->sites, probe->soup->mesh->triangles[face]);
    const SvSite *goal = decisive_site(&wall, sites);
    const bool downward = sv_site_is_above(probe->exact, &wall, reference);
    if (!goal)
        return;
    const SvHeight height = sv_wall_height(&wall, goal->at, 0);
    if ((downward ? height.value : -height.value) > height.error)
        return;
    for (int k = 0; k < 3; k++) {
        const SvWall side = sv_wall(reference, wall.corners[k], wall.corners[(k + 1) % 3]);
        if (sv_site_is_above(probe->exact, &side, decisive_site(&side, sites)) == downward)
            return;
    }
    if (sv_site_is_above(probe->exact, &wall, goal) != downward)
        sv_probe_pass(probe, face, downward, windings);
}

void sv_probe_walk(const SvProbe *probe, const SvSite *const *sites, int32_t *windings)
{
    const SvBox path =
        sv_box_unite(sv_box_around(probe->cell->reference.at, 0), sv_box_around(sites[0]->at, 0));
    sv_probe_start(probe, windings);
    SV_ARRAY_EACH (face, &probe->cell->faces)
        if (sv_boxes_overlap(path, probe->boxes[*face]))
            walk_past(probe, *face, sites, windings);
}

/* The separating axis test, for a face whose box overlaps the bounds. It may err towards "no". */
static bool passes_by(const SvProbe *probe, uint32_t face, SvVec3 centre, SvVec3 half)
{
    const SvWall wall = sv_wall_of_face(probe->sites, probe->soup->mesh->triangles[face]);
    const SvHeight height = sv_wall_height(&wall, centre, 0);
    if (fabs(height.value) >
        height.error + sv_vec3_dot(sv_vec3_abs(wall.normal), half) + wall.normal_error * sv_vec3_norm1(half))
        return true;
    for (int k = 0; k < 3; k++) {
        const SvVec3 start = wall.corners[k]->at, edge = sv_vec3_sub(wall.corners[(k + 1) % 3]->at, start);
        const SvVec3 way = sv_vec3_sub(centre, start), moment = sv_vec3_cross(edge, way),
                     size = sv_vec3_abs(edge);
        const SvVec3 reach = sv_vec3(size.y * half.z + size.z * half.y, size.z * half.x + size.x * half.z,
                                     size.x * half.y + size.y * half.x);
        const double error = 0x1p-48 * sv_vec3_norm1(edge) * (1 + sv_vec3_norm1(way)) + 2 * wall.normal_error;

        /* Seen along an axis, the face lies between the moments 0 and that part of its normal. */
        for (int axis = 0; axis < 3; axis++)
            if (fabs(moment.at[axis] - wall.normal.at[axis] / 2) >
                fabs(wall.normal.at[axis]) / 2 + reach.at[axis] + error)
                return true;
    }
    return false;
}

static SvIndices faces_within(const SvProbe *probe, SvBounds bounds)
{
    const SvBox box = sv_cell_box(bounds);
    const SvLanes size = box.max - box.min;
    const SvVec3 centre = sv_bounds_centre(bounds),
                 half = sv_vec3_scale(sv_bounds_size(bounds), 0.5 + 0x1p-20);
    SvIndices faces = {0};
    SV_ARRAY_RESERVE(&faces, probe->cell->faces.count + 1);
    SV_ARRAY_EACH (face, &probe->cell->faces) {
        const SvBox own = probe->boxes[*face];
        bool is_within = sv_boxes_overlap(box, own);

        /* A face's box says enough, unless it is large in two directions. */
        const SvLaneMask large = own.max - own.min > size;
        if (large[0] + large[1] + large[2] <= -2 && is_within)
            is_within = !passes_by(probe, *face, centre, half);
        faces.items[faces.count] = *face;
        faces.count += is_within;
    }
    return faces;
}

/* Sets the flag of each gate that one of the faces belongs to, and returns how many those are. */
static uint32_t find_crossed(const SvProbe *probe, const SvIndices *faces, bool *crossed)
{
    uint32_t last = SV_NO_INDEX, count = 0;
    SV_ARRAY_EACH (face, faces) {
        const SvFace *record = &probe->soup->faces[*face];
        for (uint32_t i = 0; record->first_term != last && i < record->term_count; i++) {
            const uint32_t gate = sv_probe_gate(probe, probe->soup->terms[record->first_term + i].leaf);
            if (gate != SV_NO_INDEX && !crossed[gate]) {
                crossed[gate] = true;
                count++;
            }
        }
        last = record->first_term;
    }
    return count;
}

SvCell sv_probe_narrow(const SvProbe *probe, SvBounds bounds, SvSite reference)
{
    const SvFormula *formula = &probe->cell->formula;
    SvCell cell = {.bounds = bounds,
                   .reference = reference,
                   .faces = faces_within(probe, bounds),
                   .stalls = probe->cell->stalls};
    if (cell.faces.count == 0)
        return cell;
    g_autofree int32_t *windings = g_malloc0(formula->count * (sizeof *windings + sizeof(bool)));
    bool *crossed = (bool *)(windings + formula->count);
    uint32_t dropped = find_crossed(probe, &cell.faces, crossed);
    sv_probe_walk(probe, (const SvSite *[3]){&reference}, windings);
    cell.formula = sv_formula_prune(formula, windings, crossed);

    for (uint32_t i = 0; i < cell.formula.count; i++)
        if (cell.formula.gates[i].operation == SV_OPERATOR_LEAF)
            dropped -= crossed[probe->gates[cell.formula.gates[i].leaf]];
    if (dropped == 0)
        return cell;
    SvProbe inner = *probe;
    sv_probe_enter(&inner, &cell);
    size_t kept = 0;
    for (size_t i = 0; i < cell.faces.count && cell.formula.count > 0; i++)
        if (sv_probe_face_matters(&inner, cell.faces.items[i]))
            cell.faces.items[kept++] = cell.faces.items[i];
    cell.faces.count = kept;

    /* The two probes share their table of gates. */
    sv_probe_enter(&inner, probe->cell);
    return cell;
}
