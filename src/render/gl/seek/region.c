/* A region is quartered again and again, and the tree pruned for each quarter, until it is simple or the cell
 * is small. seek.frag describes the code that is then written for it. */
#include "render/gl/seek/region.h"

#include "geometry/surface/polytope.h"
#include "render/gl/seek/pruning.h"

enum {
    TABLE_CELL = 8, /* pixels a side */
    TABLE_SIDE = SV_GL_REGION_SIDE / TABLE_CELL,

    /* Pruning further pays while a pixel costs the driver about as much as a plane costs us. */
    LEAST_SOFTWARE_CELL = TABLE_CELL,
    LEAST_HARDWARE_CELL = 32,
    FEW_STEPS = 3,

    STACK_PLACES = 4,
    MOST_TEXELS = 1 << 20,
};

/* The first word of a step, above its number of planes. */
enum {
    STEP_APPLY = 0 << 16,
    STEP_PUSH = 1 << 16,
    STEP_UNITE = 2 << 16,
    STEP_INTERSECT = 3 << 16,
    STEP_NEGATED = 1 << 18,
    STEP_RASTERISED = 1 << 19,
    STEP_POPS = 1 << 20,
    STEP_GIVES_MATERIAL = 1 << 21,
    STEP_RULE_SHIFT = 24,
};

typedef union {
    float floats[4];
    struct {
        uint32_t start;
    } cell;
    struct {
        uint32_t end;
        float near;
    } term;
    struct {
        uint32_t flags, node;
        float thickness, near;
    } step;
    struct {
        float tolerance;
        uint32_t shading;
    } face;
} Texel;

typedef struct {
    const SvGlScene *gl_scene;
    SvGlRegion *region;
    SvArena arena;
    int least_side;
} Compiler;

static Texel *texel_at(const Compiler *compiler, uint32_t index)
{
    return &g_array_index(compiler->region->code, Texel, index);
}

/* Returns the first of so many more texels, which are zero. */
static uint32_t extend(const Compiler *compiler, uint32_t count)
{
    const uint32_t first = compiler->region->code->len;
    g_array_set_size(compiler->region->code, first + count);
    return first;
}

/* Before this depth, no ray of the cell is in the node. */
static float find_near(const Compiler *compiler, const SvGlPrunedNode *node)
{
    const float divisor = 1 - compiler->gl_scene->block.settings.convergence * node->may.from;
    return node->may.from > -SV_FAR && divisor > 0 ? node->may.from / divisor : -SV_FAR;
}

/* Writes the map from a point in camera space to a face's shading normal there. */
static uint32_t write_shading(const Compiler *compiler, uint32_t slot, const SvGlFace *face)
{
    const SvPolytopeFace *source =
        &sv_gl_scene_leaf(compiler->gl_scene, slot)->surface->polytope->faces[face->face];
    mat4s map = {.col = {[3] = face->plane}};
    if (!source->flat) {
        const SvGlLeaf *leaf = &compiler->gl_scene->leaves[slot];
        mat4s to_leaf = {0}, own = {0};
        for (int i = 0; i < 3; i++) {
            to_leaf.col[i] = glms_vec4(glms_vec3(leaf->normals[i]), 0);
            memcpy(own.raw[i], source->shading[i], sizeof source->shading[i]);
        }
        /* The transform of the normals is the transpose of the one back to the leaf. */
        const mat4s place_normal = glms_mat4_transpose(to_leaf);
        to_leaf.col[3] =
            glms_mat4_mulv(to_leaf, (vec4s){{-leaf->points[0].w, -leaf->points[1].w, -leaf->points[2].w, 0}});
        to_leaf.m33 = 1;
        map = glms_mat4_mul(place_normal, glms_mat4_mul(glms_mat4_transpose(own), to_leaf));
    }
    const mat4s rows = glms_mat4_transpose(map);
    GArray *shadings = compiler->region->shadings;
    return g_array_append_vals(shadings, rows.col, 3)->len - 3;
}

static void write_side(const Compiler *compiler, uint32_t slot, SvGlSide side)
{
    Texel *texels = texel_at(compiler, extend(compiler, 2 * side.count));
    for (size_t i = 0; i < side.count; i++) {
        SvGlFace *face = side.bounds[i].face;
        if (face->shading == SV_NO_INDEX)
            face->shading = write_shading(compiler, slot, face);
        memcpy(texels[2 * i].floats, face->plane.raw, sizeof face->plane.raw);
        texels[2 * i + 1].face.tolerance = face->tolerance;
        texels[2 * i + 1].face.shading = face->shading;
    }
}

static void write_step(const Compiler *compiler, uint32_t flags, uint32_t node, float thickness)
{
    *texel_at(compiler, extend(compiler, 1)) = (Texel){.step = {flags, node, thickness, -SV_FAR}};
}

static void write_leaf(const Compiler *compiler, const SvGlPrunedNode *node, uint32_t flags)
{
    const SvLeaf *leaf = sv_gl_scene_leaf(compiler->gl_scene, node->slot);
    const SvGlLeafBounds *bounds = &compiler->gl_scene->leaf_bounds[node->slot];
    flags |= (node->hull.fronts.count + node->hull.backs.count) | (uint32_t)leaf->rule << STEP_RULE_SHIFT |
             (sv_gl_scene_is_interval(compiler->gl_scene, node->slot) ? 0 : STEP_RASTERISED) |
             (node->gives_material ? STEP_GIVES_MATERIAL : 0);
    write_step(compiler, flags, leaf->node, bounds->far - bounds->near);
    write_side(compiler, node->slot, node->hull.fronts);
    write_side(compiler, node->slot, node->hull.backs);
}

/* The places on the stack that a node takes, if its neediest child goes first (Sethi and Ullman). */
static int count_places(const SvGlPrunedNode *node, uint32_t *neediest)
{
    int most = 0, second = 0;
    *neediest = 0;
    for (uint32_t i = 0, unused; i < node->child_count; i++) {
        const int places = count_places(node->children[i], &unused);
        second = MAX(second, MIN(places, most));
        *neediest = places > most ? i : *neediest;
        most = MAX(most, places);
    }
    return node->child_count > 0 ? MAX(most, second + 1) : 0;
}

/* Whether a group asks for all its children, with `negated` carried down to them by De Morgan's laws. */
static bool needs_all(const SvGlPrunedNode *node, bool negated)
{
    return node->operation == (negated ? SV_OPERATOR_UNION : SV_OPERATOR_INTERSECTION);
}

/* Writes the steps that find a node's answer and then do `action` with it. */
static void write_node(const Compiler *compiler, const SvGlPrunedNode *node, bool negated, uint32_t action)
{
    if (node->operation == SV_OPERATOR_LEAF) {
        write_leaf(compiler, node, action | (negated ? STEP_NEGATED : 0));
        return;
    }
    uint32_t first;
    compiler->region->is_nested = true;
    compiler->region->is_too_hard |= count_places(node, &first) > STACK_PLACES;
    write_node(compiler, node->children[first], negated != node->children[first]->negated, STEP_PUSH);
    for (uint32_t i = 0; i < node->child_count; i++)
        if (i != first)
            write_node(compiler, node->children[i], negated != node->children[i]->negated,
                       needs_all(node, negated) ? STEP_INTERSECT : STEP_UNITE);
    if (action != STEP_PUSH)
        write_step(compiler, action | STEP_POPS, 0, 0);
}

static void write_factors(const Compiler *compiler, const SvGlPrunedNode *node, bool negated)
{
    if (!needs_all(node, negated)) {
        write_node(compiler, node, negated, STEP_APPLY);
        return;
    }
    for (uint32_t i = 0; i < node->child_count; i++)
        write_factors(compiler, node->children[i], negated != node->children[i]->negated);
}

/* The cutters come last and in order, so a ray that has not come to one can skip the rest of the term. */
static void write_term(const Compiler *compiler, const SvGlPrunedNode *node, float near)
{
    const uint32_t head = extend(compiler, 1);
    if (node->operation == SV_OPERATOR_LEAF)
        write_node(compiler, node, false, STEP_APPLY);
    for (uint32_t i = 0; i < node->child_count; i++) {
        const SvGlPrunedNode *child = node->children[i];
        const uint32_t first = compiler->region->code->len;
        write_factors(compiler, child, child->negated);
        if (child->negated)
            texel_at(compiler, first)->step.near = find_near(compiler, child);
    }
    *texel_at(compiler, head) = (Texel){.term = {compiler->region->code->len, near}};
}

/* A term's depth holds for all those after it, of which `most` is the least beyond this node. */
static void write_terms(const Compiler *compiler, const SvGlPrunedNode *node, float most)
{
    if (node->operation != SV_OPERATOR_UNION) {
        write_term(compiler, node, MIN(most, find_near(compiler, node)));
        return;
    }
    for (uint32_t i = 0; i < node->child_count; i++)
        write_terms(compiler, node->children[i],
                    i + 1 < node->child_count ? MIN(most, find_near(compiler, node->children[i + 1])) : most);
}

static void write_cell(const Compiler *compiler, const SvGlPrunedNode *tree, SvRect rect)
{
    SvGlRegion *region = compiler->region;
    const uint32_t start = region->code->len;
    write_terms(compiler, tree, SV_FAR);
    texel_at(compiler, extend(compiler, 1))->term.near = SV_FAR;
    for (int y = rect.y0 - region->rect.y0; y < rect.y1 - region->rect.y0; y += TABLE_CELL)
        for (int x = rect.x0 - region->rect.x0; x < rect.x1 - region->rect.x0; x += TABLE_CELL)
            texel_at(compiler, y / TABLE_CELL * TABLE_SIDE + x / TABLE_CELL)->cell.start = start;
    region->work += (size_t)sv_rect_width(rect) * sv_rect_height(rect) * (region->code->len - start);
    region->is_too_hard |= region->code->len > MOST_TEXELS;
}

static size_t count_steps(const SvGlPrunedNode *node)
{
    size_t count =
        node->operation == SV_OPERATOR_LEAF ? 1 + node->hull.fronts.count + node->hull.backs.count : 0;
    for (uint32_t i = 0; i < node->child_count && count <= FEW_STEPS; i++)
        count += count_steps(node->children[i]);
    return count;
}

static void compile_cell(Compiler *compiler, const SvGlPrunedNode *tree, SvGlCell cell)
{
    const SvRect rect = cell.rect;
    const int half = sv_rect_width(rect) / 2;
    if (half < compiler->least_side || count_steps(tree) <= FEW_STEPS) {
        write_cell(compiler, tree, rect);
        return;
    }
    for (int quarter = 0; quarter < 4 && !compiler->region->is_too_hard; quarter++) {
        const SvArenaMark mark = compiler->arena.mark;
        cell.rect = sv_rect(rect.x0 + quarter % 2 * half, rect.y0 + quarter / 2 * half, half, half);
        const SvGlPrunedNode *pruned = sv_gl_prune_further(compiler->gl_scene, tree, &cell, &compiler->arena);
        if (pruned)
            compile_cell(compiler, pruned, cell);
        compiler->arena.mark = mark;
    }
}

void sv_gl_region_compile(SvGlRegion *region, const SvGlScene *gl_scene, SvRect rect)
{
    *region = (SvGlRegion){
        .rect = rect,
        .code = region->code ? g_array_set_size(region->code, 0) : g_array_new(FALSE, TRUE, sizeof(Texel)),
        .shadings = region->shadings ? g_array_set_size(region->shadings, 0)
                                     : g_array_new(FALSE, FALSE, sizeof(Texel)),
    };
    Compiler compiler = {.gl_scene = gl_scene,
                         .region = region,
                         .least_side = gl_scene->software ? LEAST_SOFTWARE_CELL : LEAST_HARDWARE_CELL};
    const SvGlCell whole = {rect, rect.x0 + SV_GL_REGION_SIDE / 2, rect.y0 + SV_GL_REGION_SIDE / 2};
    const SvGlPrunedNode *tree = sv_gl_prune_scene(gl_scene, &whole, &compiler.arena);
    if (tree) {
        extend(&compiler, TABLE_SIDE * TABLE_SIDE);
        compile_cell(&compiler, tree, whole);
    }
    sv_arena_clear(&compiler.arena);
}

void sv_gl_region_clear(SvGlRegion *region)
{
    g_clear_pointer(&region->code, g_array_unref);
    g_clear_pointer(&region->shadings, g_array_unref);
}
