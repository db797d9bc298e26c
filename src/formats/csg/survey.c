/* Finds what can be said of each subtree without geometry, and refuses nodes that lack what they need. */
#include "base/suffix.h"
#include "formats/csg/conversion.h"
#include "formats/csg/convexity.h"

static bool has_suffix(const SvCsgNode *node, const char *suffix)
{
    return sv_csg_file(node) && sv_path_has_suffix(sv_csg_file(node), suffix);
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
    *facts = (SvCsgFacts){.operand_dimension = required_of_operands(node->kind), .uncut = true};
    for (size_t i = 0; i < node->child_count; i++) {
        const SvCsgFacts *child = sv_csg_facts(conversion, node->children[i]);
        facts->marked |= child->marked || node->children[i]->ghost || node->children[i]->highlight;
        if (node->children[i]->ghost)
            continue;
        if (facts->operand_dimension == SV_DIMENSION_NONE)
            facts->operand_dimension = child->dimension;
        mixed |= child->dimension != SV_DIMENSION_NONE && child->dimension != facts->operand_dimension;
        facts->uncut &= child->uncut;
        facts->lettered |= child->lettered;
        facts->rounded |= child->rounded;
        facts->grid_error = fmax(facts->grid_error, child->grid_error);
        count++;
    }
    if (mixed)
        sv_conversion_warn(conversion, node,
                           facts->operand_dimension == SV_DIMENSION_FLAT
                               ? _("3D shapes among 2D ones are left out, as in OpenSCAD")
                               : _("2D shapes among 3D ones are left out, as in OpenSCAD"));
    return count;
}

static bool needs_kernel(SvConversion *conversion, const SvCsgNode *node, const SvCsgFacts *operands,
                         size_t operand_count)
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
        return sv_csg_file(node) != NULL;
    case SV_CSG_IMPORT:
        /* Not 3MF: OpenSCAD ignores its units and placements, and the model was written around that. */
        return !has_suffix(node, ".stl") && !has_suffix(node, ".off") && !has_suffix(node, ".obj");
    case SV_CSG_HULL:
    case SV_CSG_RESIZE:
        return !operands->uncut && operands->operand_dimension == SV_DIMENSION_SOLID;
    case SV_CSG_MINKOWSKI:
        return operand_count > 1 && !(operands->uncut && sv_csg_operands_are_convex(conversion, node));
    default:
        return false;
    }
}

/* Flat shapes are cut to multiples of 2^-16 at each step that works on outlines, and solids to 2^-20. */
static double grid_error_of(const SvCsgNode *node, const SvCsgFacts *facts, size_t operand_count)
{
    double error = facts->grid_error;
    if (operand_count > 1 || node->kind >= SV_CSG_HULL)
        error += facts->dimension == SV_DIMENSION_FLAT ? 0x1p-16 : 0x1p-20;
    if (node->kind != SV_CSG_MULTMATRIX)
        return error;
    double stretch = 0;
    for (size_t row = 0; row < 3; row++) {
        const SvCsgValue *entries = sv_csg_item(sv_csg_main_argument(node, "m"), row);
        stretch = fmax(stretch, sv_vec3_length(sv_vec3(entries->items[0].number, entries->items[1].number,
                                                       entries->items[2].number)));
    }
    return isfinite(stretch) ? error * stretch : 0;
}

static void check_file(SvConversion *conversion, const SvCsgNode *node)
{
    g_autofree char *path = sv_conversion_file(conversion, node);
    if (conversion->source->sealed) {
        sv_conversion_fail(conversion, node, SV_ERROR_UNAVAILABLE,
                           _("other files may not be read from here"));
        return;
    }
    sv_load_report_depend(conversion->source->report, path);
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        sv_conversion_fail(conversion, node, SV_ERROR_INVALID, _("there is no file “%s”"), path);
}

static void check_arguments(SvConversion *conversion, const SvCsgNode *node)
{
    const char *missing = missing_argument(node);
    if (missing)
        sv_conversion_fail(conversion, node, SV_ERROR_INVALID, _("“%s” is missing or malformed"), missing);
    const SvCsgValue *text = sv_csg_argument(node, "text");
    if (text->type == SV_CSG_STRING && !g_utf8_validate(text->string, -1, NULL))
        sv_conversion_fail(conversion, node, SV_ERROR_INVALID,
                           _("the text is not in UTF-8; save the file as UTF-8"));
    if (sv_csg_file(node))
        check_file(conversion, node);
    for (size_t i = 0; i < node->argument_count; i++)
        for (size_t axis = 0; axis < 3; axis++)
            if (node->arguments[i].name[0] != '$' &&
                !isfinite(sv_csg_number(sv_csg_component(&node->arguments[i].value, axis), 0)))
                sv_conversion_warn(conversion, node, _("a number is not finite"));
}

static void survey_node(SvConversion *conversion, const SvCsgNode *node)
{
    SvCsgFacts operands, *facts = sv_csg_facts(conversion, node);
    const size_t count = survey_operands(conversion, node, &operands);
    const bool cuts = count > 1 && (node->kind == SV_CSG_DIFFERENCE || node->kind == SV_CSG_INTERSECTION);
    *facts = operands;
    facts->dimension = dimension_of(node, operands.operand_dimension);
    facts->needs_kernel = needs_kernel(conversion, node, &operands, count);
    facts->lettered |= node->kind == SV_CSG_TEXT;
    facts->uncut = facts->needs_kernel || facts->dimension == SV_DIMENSION_FLAT || (operands.uncut && !cuts);
    facts->grid_error = grid_error_of(node, facts, count);
    for (size_t i = 0; i < node->argument_count && node->kind != SV_CSG_COLOR; i++)
        if (!g_str_equal(node->arguments[i].name, "timestamp"))
            facts->rounded |= sv_csg_looks_rounded(&node->arguments[i].value);
}

void sv_csg_survey(SvConversion *conversion)
{
    const GPtrArray *nodes = conversion->tree->nodes;
    for (guint i = 0; i < nodes->len; i++) {
        check_arguments(conversion, nodes->pdata[i]);
        conversion->newer |= is_newer_spelling(nodes->pdata[i]);
    }
    for (guint i = 0; i < nodes->len && sv_conversion_goes_on(conversion); i++)
        survey_node(conversion, nodes->pdata[i]);
}
