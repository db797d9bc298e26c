#include "model/kinds/solids.h"

#include "base/error.h"
#include "geometry/shapes/primitives.h"

const SvFieldChoice sv_edge_choices[] = {
    [SV_EDGES_ALL] = {"all", N_("All")},
    [SV_EDGES_UPRIGHT] = {"upright", N_("Upright")},
    [SV_EDGES_UPRIGHT_AND_TOP] = {"upright-and-top", N_("Upright and Top")},
    [SV_EDGES_UPRIGHT_AND_BOTTOM] = {"upright-and-bottom", N_("Upright and Bottom")},
    [SV_EDGES_TOP] = {"top", N_("Top")},
    [SV_EDGES_BOTTOM] = {"bottom", N_("Bottom")},
    [SV_EDGES_TOP_AND_BOTTOM] = {"top-and-bottom", N_("Top and Bottom")},
    {0},
};

const SvFieldChoice sv_rim_choices[] = {
    [SV_RIMS_BOTH] = {"all", N_("All")},
    [SV_RIMS_TOP] = {"top", N_("Top")},
    [SV_RIMS_BOTTOM] = {"bottom", N_("Bottom")},
    {0},
};

const SvFieldChoice sv_profile_choices[] = {
    [SV_PROFILE_ROUND] = {"round", N_("Round")},
    [SV_PROFILE_CHAMFER] = {"chamfered", N_("Chamfered")},
    {0},
};

bool sv_shape_is_rounded(const SvShape *shape)
{
    return shape->rounding.size > 0;
}

bool sv_shape_has_arcs(const SvShape *shape)
{
    return sv_shape_is_rounded(shape) && shape->rounding.profile == SV_PROFILE_ROUND;
}

SvRounding sv_shape_rounding(const SvShape *shape, SvNodeKind kind)
{
    static const SvRounding edges[] = {
        [SV_EDGES_ALL] = {.upright = true, .top = true, .bottom = true},
        [SV_EDGES_UPRIGHT] = {.upright = true},
        [SV_EDGES_UPRIGHT_AND_TOP] = {.upright = true, .top = true},
        [SV_EDGES_UPRIGHT_AND_BOTTOM] = {.upright = true, .bottom = true},
        [SV_EDGES_TOP] = {.top = true},
        [SV_EDGES_BOTTOM] = {.bottom = true},
        [SV_EDGES_TOP_AND_BOTTOM] = {.top = true, .bottom = true},
    };
    const int choice = shape->rounding.edges;
    SvRounding rounding = kind == SV_NODE_CYLINDER
                              ? (SvRounding){.top = choice != SV_RIMS_BOTTOM, .bottom = choice != SV_RIMS_TOP}
                              : edges[choice];
    rounding.size = shape->rounding.size;
    rounding.chamfered = shape->rounding.profile == SV_PROFILE_CHAMFER;
    rounding.sides = shape->rounding.sides;
    return rounding;
}

SvMesh *sv_tessellate_box(const SvShape *shape)
{
    const SvRounding rounding = sv_shape_rounding(shape, SV_NODE_BOX);
    return sv_shape_is_rounded(shape) ? sv_mesh_new_rounded_box(shape->size, shape->centred, &rounding)
                                      : sv_mesh_new_box(shape->size, shape->centred);
}

SvMesh *sv_tessellate_sphere(const SvShape *shape)
{
    return sv_mesh_new_sphere(shape->radius, shape->sides);
}

static SvMesh *new_prism(const SvShape *shape, SvNodeKind kind)
{
    const SvRounding rounding = sv_shape_rounding(shape, kind);
    return sv_shape_is_rounded(shape) ? sv_mesh_new_rounded_prism(shape->height, shape->radius, shape->sides,
                                                                  shape->centred, &rounding)
                                      : sv_mesh_new_cylinder(shape->height, shape->radius, shape->radius,
                                                             shape->sides, shape->centred);
}

SvMesh *sv_tessellate_cylinder(const SvShape *shape)
{
    return new_prism(shape, SV_NODE_CYLINDER);
}

SvMesh *sv_tessellate_prism(const SvShape *shape)
{
    return new_prism(shape, SV_NODE_PRISM);
}

SvMesh *sv_tessellate_cone(const SvShape *shape)
{
    return sv_mesh_new_cylinder(shape->height, shape->radius, shape->second_radius, shape->sides,
                                shape->centred);
}

SvMesh *sv_tessellate_torus(const SvShape *shape)
{
    return sv_mesh_new_torus(shape->radius, shape->second_radius, shape->sides, shape->second_sides);
}

static double estimate_prism(const SvShape *shape, int sides)
{
    const SvRounding rounding = sv_shape_rounding(shape, SV_NODE_PRISM);
    return sv_shape_is_rounded(shape) ? sv_rounding_count_triangles(&rounding, sides) : 4.0 * sides;
}

double sv_estimate_box(const SvShape *shape)
{
    return sv_shape_is_rounded(shape) ? estimate_prism(shape, 4) : 0; /* the limit on leaves is enough */
}

double sv_estimate_sphere(const SvShape *shape)
{
    return (double)shape->sides * shape->sides;
}

double sv_estimate_cylinder(const SvShape *shape)
{
    return estimate_prism(shape, shape->sides);
}

double sv_estimate_torus(const SvShape *shape)
{
    return 2.0 * shape->sides * shape->second_sides;
}
