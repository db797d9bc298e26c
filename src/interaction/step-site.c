#include "interaction/step-site.h"

#include "model/steps/fuse/fused.h"
#include "model/steps/step-edit.h"

bool sv_step_site_set(SvStepSite *site, const SvNode *node, const SvAffine *to_world, double time)
{
    if (!node || !(node->mesh ? node->mesh->vertex_count > 0 : sv_group_is_fused_at(node, time)) ||
        sv_steps_count(node->steps) >= SV_MAX_STEPS || !sv_affine_invert(to_world, &site->to_leaf))
        return false;
    if (node != site->original) {
        sv_step_site_clear(site);
        site->original = sv_node_ref(node);
        site->leaf = sv_node_copy(node);
        sv_node_prepare_steps(site->leaf);
    }
    site->to_world = *to_world;
    site->index = sv_steps_insertion_index(node->steps, time);
    return true;
}

void sv_step_site_clear(SvStepSite *site)
{
    g_clear_pointer(&site->original, sv_node_unref);
    g_clear_pointer(&site->leaf, sv_node_unref);
}

SvNode *sv_step_site_leaf(const SvStepSite *site, const SvStep *step)
{
    SvNode *leaf = sv_node_copy(site->leaf);
    sv_node_insert_step(leaf, site->index, step);
    return leaf;
}

double sv_step_site_scale(const SvStepSite *site)
{
    return cbrt(fabs(sv_affine_determinant(&site->to_world)));
}

SvVec3 sv_step_site_offset(const SvStepSite *site, const SvDrag *drag, SvVec3 displacement)
{
    const double pixel =
        sv_camera_pixel_size_near(&drag->camera, drag->handle.anchor) / sv_step_site_scale(site);
    return sv_vec3_round_to(sv_affine_direction(&site->to_leaf, displacement), pixel);
}

double sv_step_end_time(const SvDocument *document, const SvNode *leaf, size_t index)
{
    const double end = sv_steps_end(leaf->steps, index);
    return end < sv_document_duration(document) ? end : INFINITY;
}

double sv_round_to(double value, double precision)
{
    if (!(precision > 0))
        return value;
    const double exponent = floor(log10(precision)), power = pow(10, fabs(exponent));
    return (exponent < 0 ? round(value * power) / power : round(value / power) * power) + 0.0;
}

SvVec3 sv_vec3_round_to(SvVec3 value, double precision)
{
    return sv_vec3(sv_round_to(value.x, precision), sv_round_to(value.y, precision),
                   sv_round_to(value.z, precision));
}
