#include "formats/csg/convexity.h"

#include "formats/csg/flats.h"
#include "formats/csg/solids.h"
#include "geometry/shapes/hull.h"

static bool fills(double measure, double hull_measure)
{
    return fabs(fabs(measure) - hull_measure) <= 1e-7 * hull_measure;
}

static bool is_convex_polygon(SvConversion *conversion, const SvCsgNode *node)
{
    g_autoptr(SvRegion) region = sv_csg_region(conversion, node);
    g_autoptr(SvRegion) hull = sv_region_new_hull(region);
    return fills(sv_region_area(region), sv_region_area(hull));
}

static bool is_convex_polyhedron(SvConversion *conversion, const SvCsgNode *node)
{
    g_autoptr(SvMesh) mesh = sv_csg_polyhedron(conversion, node);
    g_autoptr(SvMesh) hull = sv_mesh_new_hull(mesh);
    return fills(sv_mesh_volume(mesh), sv_mesh_volume(hull));
}

static bool is_convex(SvConversion *conversion, const SvCsgNode *node)
{
    const bool alone = sv_csg_operand_count(node) <= 1;
    switch (node->kind) {
    case SV_CSG_CUBE:
    case SV_CSG_SPHERE:
    case SV_CSG_CYLINDER:
    case SV_CSG_SQUARE:
    case SV_CSG_CIRCLE:
    case SV_CSG_HULL:
        return true;
    case SV_CSG_POLYGON:
        return is_convex_polygon(conversion, node);
    case SV_CSG_POLYHEDRON:
        return is_convex_polyhedron(conversion, node);
    case SV_CSG_MINKOWSKI:
    case SV_CSG_INTERSECTION:
        return sv_csg_operands_are_convex(conversion, node);
    case SV_CSG_LINEAR_EXTRUDE:
        return alone && !sv_csg_file(node) && sv_csg_extrusion_stays_convex(node) &&
               sv_csg_operands_are_convex(conversion, node);
    default:
        return node->kind <= SV_CSG_RESIZE && alone && sv_csg_operands_are_convex(conversion, node);
    }
}

bool sv_csg_operands_are_convex(SvConversion *conversion, const SvCsgNode *node)
{
    for (size_t i = 0; i < node->child_count; i++)
        if (!node->children[i]->ghost && !is_convex(conversion, node->children[i]))
            return false;
    return true;
}
