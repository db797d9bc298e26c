/* Finds what can be said of each subtree without geometry, and refuses nodes that lack what they need. */
#include "formats/openscad/conversion.h"
#include "formats/openscad/rounding.h"

static bool has_suffix(const SvCsgNode *node, const char *suffix)
{
    g_autofree char *name = g_ascii_strdown(sv_csg_file(node) ? sv_csg_file(node) : "", -1);
    return g_str_has_suffix(name, suffix);
}

static SvDimension dimension_of(const SvCsgNode *node, SvDimension operands)
{
    if (node->kind == SV_CSG_IMPORT)
        return has_suffix(node, ".dxf") || has_suffix(node, ".svg") ? SV_DIMENSION_FLAT : SV_DIMENSION_SOLID;
    if (node->kind >= SV_CSG_SQUARE)
        return SV_DIMENSION_FLAT;
    return node->kind >= SV_CSG_CUBE ? SV_DIMENSION_SOLID : operands;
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
    case SV_CSG_IMPORT:
    case SV_CSG_SURFACE:
        return sv_csg_file(node) ? NULL : "file";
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

/* Sums up the operands as if the node were their union, and returns how many there are. */
static size_t survey_operands(SvConversion *conversion, const SvCsgNode *node, SvCsgFacts *facts)
{
    size_t count = 0;
    bool mixed = false;
    *facts =
        (SvCsgFacts){.operand_dimension = required_of_operands(node->kind), .uncut = true, .convex = true};
    for (size_t i = 0; i < node->child_count; i++) {
        if (node->children[i]->ghost)
            continue;
        const SvCsgFacts *child = sv_csg_facts(conversion, node->children[i]);
        if (facts->operand_dimension == SV_DIMENSION_NONE)
            facts->operand_dimension = child->dimension;
        mixed |= child->dimension != SV_DIMENSION_NONE && child->dimension != facts->operand_dimension;
        facts->uncut &= child->uncut;
        facts->convex &= child->convex;
        facts->rounded |= child->rounded;
        facts->gridded |= child->gridded;
        count++;
    }
    if (mixed)
        sv_conversion_warn(conversion, node,
                           facts->operand_dimension == SV_DIMENSION_FLAT
                               ? _("3D shapes among 2D ones are left out, as in OpenSCAD")
                               : _("2D shapes among 3D ones are left out, as in OpenSCAD"));
    return count;
}

static bool needs_kernel(const SvCsgNode *node, const SvCsgFacts *operands, size_t operand_count)
{
    switch (node->kind) {
    case SV_CSG_TEXT:
    case SV_CSG_SURFACE:
        return true;
    case SV_CSG_OFFSET:
    case SV_CSG_PROJECTION:
    case SV_CSG_ROOF:
        return operand_count > 0;
    case SV_CSG_LINEAR_EXTRUDE:
    case SV_CSG_ROTATE_EXTRUDE:
        return sv_csg_file(node);
    case SV_CSG_IMPORT:
        /* Not 3MF: OpenSCAD ignores its units and placements, and the model was written around that. */
        return !has_suffix(node, ".stl") && !has_suffix(node, ".off") && !has_suffix(node, ".obj");
    case SV_CSG_HULL:
    case SV_CSG_RESIZE:
        return !operands->uncut;
    case SV_CSG_MINKOWSKI:
        return operand_count > 1 && !(operands->convex && operands->uncut);
    default:
        return false;
    }
}

static bool is_convex(const SvCsgNode *node, const SvCsgFacts *operands, size_t operand_count)
{
    switch (node->kind) {
    case SV_CSG_CUBE:
    case SV_CSG_SPHERE:
    case SV_CSG_CYLINDER:
    case SV_CSG_SQUARE:
    case SV_CSG_CIRCLE:
    case SV_CSG_HULL:
        return true;
    case SV_CSG_MINKOWSKI:
    case SV_CSG_INTERSECTION:
        return operands->convex;
    default:
        return node->kind < SV_CSG_CUBE && operands->convex && operand_count <= 1;
    }
}

static void survey_node(SvConversion *conversion, const SvCsgNode *node)
{
    const char *missing = missing_argument(node);
    if (missing)
        sv_conversion_fail(conversion, node, SV_ERROR_INVALID, _("“%s” is missing or malformed"), missing);
    conversion->newer |= is_newer_spelling(node);

    SvCsgFacts operands, *facts = sv_csg_facts(conversion, node);
    const size_t count = survey_operands(conversion, node, &operands);
    const bool cuts = count > 1 && (node->kind == SV_CSG_DIFFERENCE || node->kind == SV_CSG_INTERSECTION);
    *facts = operands;
    facts->dimension = dimension_of(node, operands.operand_dimension);
    facts->needs_kernel = needs_kernel(node, &operands, count);
    facts->convex = is_convex(node, &operands, count);
    facts->uncut = facts->needs_kernel || facts->dimension == SV_DIMENSION_FLAT || (operands.uncut && !cuts);
    facts->gridded |= facts->dimension == SV_DIMENSION_FLAT;
    for (size_t i = 0; i < node->argument_count && node->kind != SV_CSG_COLOR; i++)
        if (!g_str_equal(node->arguments[i].name, "timestamp"))
            facts->rounded |= sv_csg_looks_rounded(&node->arguments[i].value);
}

void sv_csg_survey(SvConversion *conversion)
{
    for (guint i = 0; i < conversion->tree->nodes->len && !conversion->error; i++)
        survey_node(conversion, conversion->tree->nodes->pdata[i]);
}
