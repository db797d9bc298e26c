#include "model/steps/step-deformation.h"

#include "geometry/deform/fairing.h"
#include "geometry/deform/sculpt/mask.h"
#include "geometry/deform/smoothing.h"
#include "model/spline.h"
#include "model/steps/fuse/fused.h"

/* A deformed mesh with this many triangles is refined no further. */
enum {
    MOST_REFINED_TRIANGLES = 4000000
};

static SvBrush brush_for(const SvStep *step, const SvDeformedMesh *deformed)
{
    SvBrush brush = step->brush;
    brush.refine &= deformed->mesh->triangle_count < MOST_REFINED_TRIANGLES;
    return brush;
}

static SvStroke stroke_for(const SvStep *step, const SvDeformedMesh *deformed)
{
    return (SvStroke){step->stroke_kind, step->strength, brush_for(step, deformed), step->stroke,
                      step->pressures};
}

SvPatch *sv_step_cut(const SvStep *step, SvDeformedMesh *deformed)
{
    const SvBrush brush = brush_for(step, deformed);
    if (step->kind == SV_STEP_WARP)
        return sv_warp_cut(&step->warp, deformed, brush.refine);
    if (step->kind == SV_STEP_LATTICE)
        return sv_lattice_cut(&step->lattice, deformed, brush.refine);
    if (step->kind == SV_STEP_STROKE) {
        const SvStroke stroke = stroke_for(step, deformed);
        return sv_stroke_cut(&stroke, deformed);
    }
    if (step->kind == SV_STEP_MAGNET)
        return sv_brush_cut(&brush, deformed, &step->anchor, 1);
    return sv_brush_cut(&brush, deformed, &g_array_index(step->stroke, SvVec3, 0), step->stroke->len);
}

bool sv_step_cuts_alike(const SvStep *a, const SvStep *b)
{
    if (a->kind != b->kind || a->brush.refine != b->brush.refine)
        return false;
    if (a->kind == SV_STEP_WARP)
        return sv_warp_cuts_alike(&a->warp, &b->warp);
    if (a->kind == SV_STEP_LATTICE)
        return sv_vec3_equal(a->lattice.start, b->lattice.start) &&
               sv_vec3_equal(a->lattice.size, b->lattice.size);
    return a->brush.radius == b->brush.radius && a->brush.core == b->brush.core &&
           a->brush.symmetry == b->brush.symmetry && sv_vec3_equal(a->anchor, b->anchor) &&
           a->stroke == b->stroke && a->pressures == b->pressures && a->stroke_kind == b->stroke_kind;
}

SvDeformation sv_step_move_patch(const SvStep *step, SvDeformedMesh *deformed, const SvPatch *patch)
{
    if (step->kind == SV_STEP_WARP)
        return sv_deformation_warp(patch, &step->warp);
    if (step->kind == SV_STEP_LATTICE)
        return sv_deformation_lattice(patch, &step->lattice, step->strength);
    if (step->kind == SV_STEP_STROKE) {
        const SvStroke stroke = stroke_for(step, deformed);
        return sv_deformation_stroke(patch, &stroke, deformed);
    }
    const SvBrush brush = brush_for(step, deformed);
    SvDeformation deformation = step->kind == SV_STEP_MAGNET
                                    ? sv_deformation_magnet(patch, &brush, deformed, step->anchor,
                                                            step->offset, step->curved ? &step->normal : NULL)
                                    : sv_deformation_brush(patch, &brush);
    if (step->fair)
        sv_deformation_fair(&deformation, step->strength);
    else
        sv_deformation_smooth(&deformation, step->passes);
    if (step->kind == SV_STEP_MAGNET && brush.refine)
        sv_deformation_cut_rings(&deformation);
    return deformation;
}

/* The deformed mesh becomes the target's very shape, whatever earlier steps made of it. */
static SvVec3 *morph_offsets(const SvMesh *target, const SvDeformedMesh *deformed)
{
    if (!target || target->vertex_count != sv_deformed_mesh_first_vertex_count(deformed))
        return NULL;
    SvVec3 *offsets = sv_deformed_mesh_spread(deformed, target->vertices);
    for (size_t i = 0; i < deformed->mesh->vertex_count; i++)
        offsets[i] = sv_vec3_sub(offsets[i], deformed->mesh->vertices[i]);
    return offsets;
}

/* A fused surface cannot become the target, whose seams are still open. It moves as far as the leaf's
 * vertices would from the last target, or from the start. */
static SvVec3 *fused_morph_offsets(const SvNode *leaf, size_t index, const SvDeformedMesh *deformed)
{
    const SvMesh *target = sv_steps_get(leaf->steps, index)->target, *last = leaf->mesh;
    if (!target || !last || target->vertex_count != last->vertex_count)
        return NULL;
    for (size_t i = 0; i < index; i++) {
        const SvMesh *earlier = sv_steps_get(leaf->steps, i)->target;
        if (earlier && earlier->vertex_count == last->vertex_count)
            last = earlier;
    }
    g_autofree SvVec3 *moves = g_new(SvVec3, target->vertex_count);
    for (size_t i = 0; i < target->vertex_count; i++)
        moves[i] = sv_vec3_sub(target->vertices[i], last->vertices[i]);
    return sv_deformed_mesh_spread(deformed, moves);
}

/* The deformed mesh moves as the spline does, so what other tools have added rides along. */
static SvVec3 *spline_offsets(const SvNode *leaf, size_t index, const SvDeformedMesh *deformed, int level)
{
    g_auto(SvControls) old_controls = sv_spline_controls(leaf, index);
    g_auto(SvControls) new_controls = sv_spline_controls(leaf, index + 1);
    g_autoptr(SvMesh) before = sv_spline_tessellate(leaf, &old_controls, level);
    g_autoptr(SvMesh) after = sv_spline_tessellate(leaf, &new_controls, level);
    for (size_t i = 0; i < after->vertex_count; i++)
        after->vertices[i] = sv_vec3_sub(after->vertices[i], before->vertices[i]);
    return sv_deformed_mesh_spread(deformed, after->vertices);
}

SvDeformation sv_step_move_vertices(const SvNode *leaf, size_t index, const SvDeformedMesh *deformed,
                                    int level)
{
    const SvStep *step = sv_steps_get(leaf->steps, index);
    if (step->kind == SV_STEP_FUSE)
        return sv_deformation_drift(deformed, NULL);
    if (step->kind == SV_STEP_INVERT_MASK)
        return sv_deformation_invert_mask(deformed);
    if (step->kind == SV_STEP_CLEAR_MASK)
        return sv_deformation_clear_mask(deformed);
    g_autofree SvVec3 *offsets = sv_node_is_spline(leaf) ? spline_offsets(leaf, index, deformed, level)
                                 : sv_steps_have_fuse(leaf->steps, index)
                                     ? fused_morph_offsets(leaf, index, deformed)
                                     : morph_offsets(step->target, deformed);
    return sv_deformation_drift(deformed, offsets);
}
