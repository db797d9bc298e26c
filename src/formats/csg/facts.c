/* Finds what can be said of each subtree without geometry, and refuses nodes that lack what they need. */
#include "formats/csg/conversion.h"
#include "formats/drawing/drawing.h"

enum {
    MOST_LEVELS = 2 * SV_MAX_NESTING /* before transforms and idle groups are folded away */
};

static SvDimension dimension_of(const SvCsgNode *node, SvDimension operands)
{
    switch (node->kind) {
    case SV_CSG_IMPORT:
        return sv_csg_file(node) && sv_path_is_drawing(sv_csg_file(node)) ? SV_DIMENSION_FLAT
                                                                          : SV_DIMENSION_SOLID;
    case SV_CSG_SQUARE:
    case SV_CSG_CIRCLE:
    case SV_CSG_POLYGON:
    case SV_CSG_TEXT:
    case SV_CSG_OFFSET:
    case SV_CSG_FILL:
    case SV_CSG_PROJECTION:
        return SV_DIMENSION_FLAT;
    case SV_CSG_CUBE:
    case SV_CSG_SPHERE:
    case SV_CSG_CYLINDER:
    case SV_CSG_POLYHEDRON:
    case SV_CSG_SURFACE:
    case SV_CSG_LINEAR_EXTRUDE:
    case SV_CSG_ROTATE_EXTRUDE:
    case SV_CSG_ROOF:
        return SV_DIMENSION_SOLID;
    default:
        return operands;
    }
}

static SvDimension required_of_operands(SvCsgKind kind)
{
    switch (kind) {
    case SV_CSG_LINEAR_EXTRUDE:
    case SV_CSG_ROTATE_EXTRUDE:
    case SV_CSG_ROOF:
    case SV_CSG_OFFSET:
    case SV_CSG_FILL:
        return SV_DIMENSION_FLAT;
    case SV_CSG_PROJECTION:
        return SV_DIMENSION_SOLID;
    default:
        return SV_DIMENSION_NONE;
    }
}

static bool is_numbers(const SvCsgValue *value, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (sv_csg_component(value, i)->type != SV_CSG_NUMBER)
            return false;
    return true;
}

static bool is_matrix(const SvCsgValue *rows)
{
    for (size_t row = 0; row < 3; row++)
        if (sv_csg_item(rows, row)->type != SV_CSG_LIST || !is_numbers(sv_csg_item(rows, row), 4))
            return false;
    return true;
}

static bool has_number(const SvCsgNode *node, const char *name)
{
    return sv_csg_argument(node, name)->type == SV_CSG_NUMBER;
}

/* The name of an argument that OpenSCAD always prints and this node lacks, or NULL. */
static const char *missing_argument(const SvCsgNode *node)
{
    switch (node->kind) {
    case SV_CSG_MULTMATRIX:
        return is_matrix(sv_csg_main_argument(node, "m")) ? NULL : "m";
    case SV_CSG_CUBE:
    case SV_CSG_SQUARE:
        return is_numbers(sv_csg_main_argument(node, "size"), node->kind == SV_CSG_CUBE ? 3 : 2) ? NULL
                                                                                                 : "size";
    case SV_CSG_SPHERE:
    case SV_CSG_CIRCLE:
        return sv_csg_main_argument(node, "r")->type == SV_CSG_NUMBER ? NULL : "r";
    case SV_CSG_CYLINDER:
        if (!has_number(node, "h"))
            return "h";
        if (has_number(node, "r"))
            return NULL;
        return !has_number(node, "r1") ? "r1" : !has_number(node, "r2") ? "r2" : NULL;
    case SV_CSG_LINEAR_EXTRUDE:
        return sv_csg_main_argument(node, "height")->type == SV_CSG_NUMBER ? NULL : "height";
    case SV_CSG_RESIZE:
        return is_numbers(sv_csg_main_argument(node, "newsize"), 3) ? NULL : "newsize";
    default:
        return NULL;
    }
}

static bool is_newer_spelling(const SvCsgNode *node)
{
    if (node->kind == SV_CSG_LINEAR_EXTRUDE)
        return has_number(node, "$fa") && sv_csg_argument(node, "scale")->type != SV_CSG_LIST;
    return node->kind == SV_CSG_FILL || node->kind == SV_CSG_ROOF ||
           (node->kind == SV_CSG_ROTATE_EXTRUDE && has_number(node, "start"));
}

static void find_dimensions(const SvConversion *conversion, const SvCsgNode *node, SvCsgFacts *facts)
{
    bool mixed = false;
    facts->operand_dimension = required_of_operands(node->kind);
    for (size_t i = 0; i < node->child_count; i++) {
        const SvCsgFacts *child = sv_csg_facts(conversion, node->children[i]);
        facts->height = MAX(facts->height, child->height + 1);
        if (node->children[i]->ghost)
            continue;
        if (facts->operand_dimension == SV_DIMENSION_NONE)
            facts->operand_dimension = child->dimension;
        mixed |= child->dimension != SV_DIMENSION_NONE && child->dimension != facts->operand_dimension;
    }
    facts->dimension = dimension_of(node, facts->operand_dimension);
    if (mixed)
        sv_conversion_warn(conversion, node,
                           facts->operand_dimension == SV_DIMENSION_FLAT
                               ? _("3D shapes among 2D ones are left out, as in OpenSCAD")
                               : _("2D shapes among 3D ones are left out, as in OpenSCAD"));
}

static void check_file(SvConversion *conversion, const SvCsgNode *node)
{
    g_autofree char *path = sv_conversion_file(conversion, node);
    if (conversion->source->sealed)
        sv_conversion_fail(conversion, node, SV_ERROR_UNAVAILABLE,
                           _("other files may not be read from here"));
    else
        sv_load_report_depend(conversion->source->report, path);
}

static void check_arguments(SvConversion *conversion, const SvCsgNode *node)
{
    const char *missing = missing_argument(node);
    if (missing)
        sv_conversion_fail(conversion, node, SV_ERROR_INVALID, _("“%s” is missing or malformed"), missing);
    if (sv_csg_file(node))
        check_file(conversion, node);
    for (size_t i = 0; i < node->argument_count; i++)
        for (size_t axis = 0; axis < 3; axis++)
            if (node->arguments[i].name[0] != '$' &&
                !isfinite(sv_csg_number(sv_csg_component(&node->arguments[i].value, axis), 0)))
                sv_conversion_warn(conversion, node, _("a number is not finite"));
}

static SvOrigin *new_origin(const SvConversion *conversion, const SvCsgNode *node, char *path)
{
    g_autoptr(GRefString) name = g_ref_string_new_intern(sv_csg_kind_name(node->kind));
    return sv_origin_new(path, conversion->source->generated ? 0 : (unsigned)node->line, name, false, NULL);
}

void sv_csg_find_facts(SvConversion *conversion)
{
    g_autofree char *absolute = g_canonicalize_filename(conversion->source->path, NULL);
    g_autoptr(GRefString) path = g_ref_string_new(absolute);
    const GPtrArray *nodes = conversion->tree->nodes;
    for (guint i = 0; i < nodes->len && sv_conversion_goes_on(conversion); i++) {
        const SvCsgNode *node = nodes->pdata[i];
        SvCsgFacts *facts = sv_csg_facts(conversion, node);
        facts->origin = node->origin ? sv_origin_ref(node->origin) : new_origin(conversion, node, path);
        check_arguments(conversion, node);
        find_dimensions(conversion, node, facts);
        if (facts->height > MOST_LEVELS)
            sv_conversion_fail(conversion, node, SV_ERROR_LIMIT, _("modules are nested more than %d deep"),
                               MOST_LEVELS);
        conversion->newer |= conversion->source->exact ? conversion->tree->is_newer : is_newer_spelling(node);
    }
}
