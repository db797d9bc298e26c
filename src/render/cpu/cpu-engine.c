#include "render/cpu/cpu-engine.h"

#include "base/workers.h"
#include "render/cpu/cpu-pass.h"
#include "shaders/palette.h"

#include <limits.h>
#include <string.h>

enum {
    NODES_PER_TASK = 256,
    SECTION_NODES = 2 /* the intersection above the scene's root, and the sections' leaf */
};

static const char *const method_names[] = {"auto", "avx512", "avx2", "portable", NULL};

typedef struct {
    SvEngine base;
    SvKernel kernel;
    bool culling;

    SvScratch **scratch; /* one for each worker */
    SvScreenNode *nodes;
    size_t node_capacity;

    SvCpuPass cpu;
    SvRect tiles; /* in tiles, not pixels */
    int tile_step;
} CpuEngine;

const char *const *sv_cpu_engine_methods(void)
{
#ifdef __x86_64__
    static const char *const from_avx2[] = {"auto", "avx2", "portable", NULL};
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl"))
        return method_names;
    if (__builtin_cpu_supports("avx2"))
        return from_avx2;
#endif
    static const char *const portable[] = {"auto", "portable", NULL};
    return portable;
}

static SvKernel find_kernel(const char *method G_GNUC_UNUSED)
{
#ifdef __x86_64__
    if (strcmp(method, "avx512") == 0)
        return sv_kernel_avx512;
    if (strcmp(method, "avx2") == 0)
        return sv_kernel_avx2;
#endif
    return sv_kernel_portable;
}

static void add_cuts(SvCpuPass *cpu)
{
    const SvSections *sections = &cpu->pass->sections;
    for (int i = 0; i < sections->count; i++) {
        const SvSection *section = &sections->planes[i];
        const double length = sv_vec3_length(section->normal) * (sections->cutaway ? -1 : 1);
        if (section->disabled || length == 0)
            continue;
        cpu->cuts[cpu->cut_count++] = (SvCutPlane){
            .normal = sv_vec3_scale(sv_affine_direction(&cpu->world_to_camera, section->normal), 1 / length),
            .offset = (section->offset - sv_vec3_dot(section->normal, cpu->pass->camera.origin)) / length,
            .index = i,
        };
    }
}

static void project_nodes(size_t task, int worker G_GNUC_UNUSED, gpointer data)
{
    const CpuEngine *engine = data;
    const SvPass *pass = engine->cpu.pass;
    const size_t first = task * NODES_PER_TASK;
    sv_screen_tree_project(pass->scene, &pass->camera, first,
                           MIN(first + NODES_PER_TASK, pass->scene->node_count),
                           engine->nodes + SECTION_NODES);
}

static const SvScreenNode *project_tree(CpuEngine *engine)
{
    const SvCpuPass *cpu = &engine->cpu;
    const size_t count = cpu->pass->scene->node_count;
    if (count == 0)
        return NULL;
    if (engine->node_capacity < count + SECTION_NODES) {
        engine->node_capacity = count + SECTION_NODES;
        engine->nodes = g_renew(SvScreenNode, engine->nodes, engine->node_capacity);
    }
    sv_workers_run(engine->base.workers, (count + NODES_PER_TASK - 1) / NODES_PER_TASK, project_nodes,
                   engine);

    SvScreenNode *root = engine->nodes + SECTION_NODES;
    sv_screen_tree_bound(root, cpu->all_faces);
    if (sv_rect_is_empty(root->rect) || !(root->nearest < root->furthest))
        return NULL;
    if (cpu->cut_count == 0)
        return root;

    const float depth = root->furthest - root->nearest;
    const bool cutaway = cpu->pass->sections.cutaway;
    root[-2] = (SvScreenNode){root->rect,
                              root->nearest,
                              root->furthest,
                              .size = root->size + SECTION_NODES,
                              .leaf = SV_NO_INDEX,
                              .needed = cutaway ? 1 : 2,
                              .operation = SV_OPERATOR_INTERSECTION};
    root[-1] = (SvScreenNode){root->rect,
                              MAX(root->nearest - depth, (float)cpu->pass->camera.near),
                              root->furthest + depth,
                              .size = 1,
                              .leaf = cpu->section_leaf,
                              .needed = 1,
                              .operation = SV_OPERATOR_LEAF,
                              .negated = cutaway};
    return root - SECTION_NODES;
}

static const SvScreenNode *prune(const SvScreenNode *tree, SvRect rect, SvArena *arena, SvArena *for_sorting)
{
    sv_arena_reset(arena);
    if (!tree)
        return NULL;
    SvScreenNode *pruned = sv_arena_new(arena, SvScreenNode, tree->size);
    return sv_screen_tree_prune(tree, rect, for_sorting, pruned) > 0 ? pruned : NULL;
}

static void draw_tile(size_t task, int worker, gpointer data)
{
    const CpuEngine *engine = data;
    const SvRect tiles = engine->tiles;
    const int columns = tiles.x1 - tiles.x0;
    const int x = (tiles.x0 + (int)task % columns) * engine->tile_step,
              y = (tiles.y0 + (int)task / columns) * engine->tile_step;

    SvScratch *scratch = engine->scratch[worker];
    if (scratch->row != y) {
        const SvRect row = {tiles.x0 * engine->tile_step, y,
                            (tiles.x1 - 1) * engine->tile_step + SV_TILE_SIDE, y + SV_TILE_SIDE};
        scratch->row_tree = prune(engine->cpu.tree, row, &scratch->row_arena, NULL);
        scratch->row = y;
    }
    const SvRect tile = {x, y, x + SV_TILE_SIDE, y + SV_TILE_SIDE};
    engine->kernel(&engine->cpu, scratch,
                   prune(scratch->row_tree, tile, &scratch->tile_arena, &scratch->stack), x, y);
}

static int tile_of(int pixel, int step)
{
    return (int)floor((double)pixel / step);
}

static void prepare_scratch(SvScratch *scratch, const SvCpuPass *cpu)
{
    const size_t leaf_count = cpu->section_leaf + 1;

    scratch->row = INT_MIN;
    if (scratch->leaf_capacity < leaf_count) {
        scratch->leaf_capacity = leaf_count;
        scratch->leaves = g_renew(SvTileLeaf *, scratch->leaves, leaf_count);
    }
}

/* Whether a section plane or the near plane may pass through some leaf. */
static bool may_have_caps(const SvCpuPass *cpu)
{
    const SvScene *scene = cpu->pass->scene;
    bool caps = cpu->cut_count > 0;
    for (const SvLeaf *leaf = scene->leaves; !caps && leaf < scene->leaves + scene->leaf_count; leaf++) {
        const SvAffine to_camera = sv_affine_multiply(&cpu->world_to_camera, &leaf->to_world);
        caps = !(sv_affine_bounds(&to_camera, leaf->surface->bounds).min.z > cpu->pass->camera.near);
    }
    return caps;
}

static void choose_mode(SvCpuPass *cpu)
{
    static const SvColour neutral = {(SV_COLOUR_NEUTRAL >> 16) / 255.0,
                                     (SV_COLOUR_NEUTRAL >> 8 & 255) / 255.0,
                                     (SV_COLOUR_NEUTRAL & 255) / 255.0, 1};
    const SvPass *pass = cpu->pass;
    const int mode = cpu->frame->colour ? sv_walk_mode(pass) : SV_MODE_OPAQUE;
    cpu->settings.mode = SV_MODE_OPAQUE;
    if (mode == SV_MODE_WINDING && !pass->look.show_trimmed && !may_have_caps(cpu)) {
        cpu->only_colour = &neutral; /* winding numbers show on caps alone */
    } else if (mode != SV_MODE_OPAQUE) {
        cpu->settings = sv_walk_settings(pass);
        cpu->all_faces = sv_walk_shows_all_faces(pass);
    }
}

static bool draw(SvEngine *base, const SvPass *pass, SvFrame *frame, GError **error G_GNUC_UNUSED)
{
    CpuEngine *engine = (CpuEngine *)base;
    SvCpuPass *cpu = &engine->cpu;
    *cpu = (SvCpuPass){
        .pass = pass,
        .frame = frame,
        .rect = {pass->x, pass->y, pass->x + frame->width, pass->y + frame->height},
        .world_to_camera = sv_camera_transform(&pass->camera),
        .culling = engine->culling,
        .needs_surface = frame->normals || frame->leaves || frame->hints || pass->inspect,
        .needs_hints = frame->hints || pass->inspect,
        .section_leaf = (uint32_t)pass->scene->leaf_count,
    };
    add_cuts(cpu);
    choose_mode(cpu);
    cpu->tree = project_tree(engine);

    for (int i = 0; i < sv_workers_count(engine->base.workers); i++)
        prepare_scratch(engine->scratch[i], cpu);
    const int step = engine->tile_step = pass->peels ? SV_PEELED_TILE_STEP : SV_TILE_SIDE;
    const SvRect tiles = {tile_of(cpu->rect.x0, step), tile_of(cpu->rect.y0, step),
                          tile_of(cpu->rect.x1 - 1, step) + 1, tile_of(cpu->rect.y1 - 1, step) + 1};
    engine->tiles = tiles;
    sv_workers_run(engine->base.workers, (size_t)(tiles.x1 - tiles.x0) * (tiles.y1 - tiles.y0), draw_tile,
                   engine);

    for (int i = 0; i < sv_workers_count(engine->base.workers); i++) {
        SvScratch *scratch = engine->scratch[i];
        base->stats.memory += scratch->tile_arena.size + scratch->block_arena.size;
    }
    return true;
}

static void free_engine(SvEngine *base)
{
    CpuEngine *engine = (CpuEngine *)base;
    for (int i = 0; i < sv_workers_count(engine->base.workers); i++) {
        SvScratch *scratch = engine->scratch[i];
        sv_arena_clear(&scratch->row_arena);
        sv_arena_clear(&scratch->tile_arena);
        sv_arena_clear(&scratch->block_arena);
        sv_arena_clear(&scratch->stack);
        g_free(scratch->leaves);
        g_aligned_free(scratch);
    }
    sv_workers_free(engine->base.workers);
    g_free(engine->scratch);
    g_free(engine->nodes);
    g_free(engine);
}

SvEngine *sv_cpu_engine_new(const SvEngineParams *params)
{
    const char *const *method = sv_cpu_engine_methods() + 1;
    while (params->method && method[1] && strcmp(*method, params->method) != 0)
        method++;

    CpuEngine *engine = g_new0(CpuEngine, 1);
    engine->base = (SvEngine){.kind = SV_ENGINE_CPU, .method = *method, .draw = draw, .free = free_engine};
    engine->kernel = find_kernel(*method);
    engine->culling = !params->no_culling;
    engine->base.workers = sv_workers_new(params->threads);
    engine->scratch = g_new(SvScratch *, sv_workers_count(engine->base.workers));
    /* Aligned, so that no two threads write to one cache line. */
    for (int i = 0; i < sv_workers_count(engine->base.workers); i++)
        engine->scratch[i] = g_aligned_alloc0(1, sizeof(SvScratch), 2 * SV_ARENA_ALIGNMENT);
    return &engine->base;
}
