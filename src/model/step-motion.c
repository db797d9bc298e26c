#include "model/step-motion.h"

#include "geometry/deform/smoothing.h"
#include "model/spline.h"

/* A sheet with this many triangles is refined no further. */
enum {
    MOST_REFINED_TRIANGLES = 4000000
};

static SvBrush brush_for(const SvStep *step, const SvSheet *sheet)
{
    SvBrush brush = step->brush;
    brush.refine &= sheet->mesh->triangle_count < MOST_REFINED_TRIANGLES;
    return brush;
}

SvPatch *sv_step_cut(const SvStep *step, SvSheet *sheet)
{
    const SvBrush brush = brush_for(step, sheet);
    if (step->kind == SV_STEP_WARP)
        return sv_warp_cut(&step->warp, sheet, brush.refine);
    if (step->kind == SV_STEP_MAGNET)
        return sv_brush_cut(&brush, sheet, &step->anchor, 1);
    return sv_brush_cut(&brush, sheet, &g_array_index(step->stroke, SvVec3, 0), step->stroke->len);
}

bool sv_step_cuts_alike(const SvStep *a, const SvStep *b)
{
    if (a->kind != b->kind || a->brush.refine != b->brush.refine)
        return false;
    if (a->kind == SV_STEP_WARP)
        return sv_warp_cuts_alike(&a->warp, &b->warp);
    return a->brush.radius == b->brush.radius && a->brush.symmetry == b->brush.symmetry &&
           sv_vec3_equal(a->anchor, b->anchor) && a->stroke == b->stroke;
}

SvMotion sv_step_move_patch(const SvStep *step, SvSheet *sheet, const SvPatch *patch)
{
    if (step->kind == SV_STEP_WARP)
        return sv_motion_warp(patch, &step->warp);
    const SvBrush brush = brush_for(step, sheet);
    SvMotion motion = step->kind == SV_STEP_MAGNET
                          ? sv_motion_magnet(patch, &brush, sheet, step->anchor, step->offset, step->curved)
                          : sv_motion_brush(patch, &brush);
    sv_motion_smooth(&motion, step->passes);
    return motion;
}

/* The sheet becomes the target's very shape, whatever earlier steps made of it. */
static SvVec3 *morph_offsets(const SvMesh *target, const SvSheet *sheet)
{
    if (!target || target->vertex_count != sv_sheet_first_vertex_count(sheet))
        return NULL;
    SvVec3 *offsets = sv_sheet_spread(sheet, target->vertices);
    for (size_t i = 0; i < sheet->mesh->vertex_count; i++)
        offsets[i] = sv_vec3_sub(offsets[i], sheet->mesh->vertices[i]);
    return offsets;
}

/* The sheet moves as the spline does, so what other tools have added rides along. */
static SvVec3 *spline_offsets(const SvNode *leaf, size_t index, const SvSheet *sheet, int level)
{
    g_auto(SvControls) old_controls = sv_spline_controls(leaf, index);
    g_auto(SvControls) new_controls = sv_spline_controls(leaf, index + 1);
    g_autoptr(SvMesh) before = sv_spline_tessellate(leaf, &old_controls, level);
    g_autoptr(SvMesh) after = sv_spline_tessellate(leaf, &new_controls, level);
    for (size_t i = 0; i < after->vertex_count; i++)
        after->vertices[i] = sv_vec3_sub(after->vertices[i], before->vertices[i]);
    return sv_sheet_spread(sheet, after->vertices);
}

SvMotion sv_step_move_vertices(const SvNode *leaf, size_t index, const SvSheet *sheet, int level)
{
    g_autofree SvVec3 *offsets = sv_node_is_spline(leaf) ? spline_offsets(leaf, index, sheet, level)
                                                         : morph_offsets(sv_steps_get(leaf->steps, index)->target, sheet);
    return sv_motion_drift(sheet, offsets);
}
