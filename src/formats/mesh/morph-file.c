#include "formats/mesh/morph-file.h"

#include "base/error.h"
#include "formats/mesh/mesh-file.h"
#include "geometry/deform/edge-map.h"
#include "geometry/stars.h"
#include "model/steps/step-edit.h"

/* Whether each edge is run through as often one way as the other. */
static bool is_closed(const SvMesh *mesh)
{
    g_auto(SvEdgeMap) balances = {0};
    size_t open_edges = 0;
    for (uint32_t corner = 0; corner < 3 * mesh->triangle_count; corner++) {
        const uint32_t from = sv_corner_vertex(mesh, corner, 0), to = sv_corner_vertex(mesh, corner, 1);
        uint32_t balance = 0;
        sv_edge_map_find(&balances, from, to, &balance);
        open_edges -= balance != 0;
        balance += (from < to) - (from > to);
        open_edges += balance != 0;
        sv_edge_map_set(&balances, from, to, balance);
    }
    return open_edges == 0;
}

static void set_mesh(SvNode *leaf, const SvMesh *mesh, const char *repairs)
{
    sv_mesh_unref(leaf->mesh);
    g_free(leaf->repairs);
    leaf->mesh = sv_mesh_ref(mesh);
    leaf->repairs = g_strdup(repairs);
}

SvMesh *sv_morph_file_prepare(SvNode *leaf, bool is_raw, GError **error)
{
    if (!leaf->source)
        return sv_mesh_ref(leaf->mesh);
    g_autoptr(SvMesh) raw = is_raw ? sv_mesh_ref(leaf->mesh) : sv_mesh_file_read_raw(leaf->source, error);
    if (!raw)
        return NULL;
    if (is_closed(raw)) {
        set_mesh(leaf, raw, NULL);
    } else if (is_raw) {
        g_autoptr(SvNode) repaired = sv_mesh_file_read(leaf->source, NULL, NULL, error);
        if (!repaired)
            return NULL;
        if (repaired->mesh)
            set_mesh(leaf, repaired->mesh, repaired->repairs);
    }
    return g_steal_pointer(&raw);
}

/* Repair welds vertices, drops some and adds others. Each of those that it left moves as the original's
 * surface does at that place. */
typedef struct {
    const SvVec3 *same; /* the original's vertex there, or NULL */
    SvMeshPoint spot;   /* or else the nearest point of the original */
} Whence;

static Whence *trace_vertices(const SvMesh *original, const SvMesh *repaired)
{
    g_autoptr(GHashTable) places = g_hash_table_new(sv_point_hash, sv_point_equal);
    for (size_t i = 0; i < original->vertex_count; i++)
        g_hash_table_add(places, &original->vertices[i]);

    SvBlockBounds blocks = {0};
    sv_block_bounds_refit(&blocks, original, original->vertices);
    Whence *whence = g_new0(Whence, repaired->vertex_count);
    for (size_t i = 0; i < repaired->vertex_count; i++) {
        const SvVec3 point = repaired->vertices[i];
        whence[i].same = g_hash_table_lookup(places, &point);
        if (!whence[i].same)
            whence[i].spot = sv_mesh_nearest(original, original->vertices, &blocks, point);
    }
    sv_block_bounds_clear(&blocks);
    return whence;
}

static SvMesh *renumber(const SvMesh *target, const SvMesh *original, const SvMesh *repaired,
                        const Whence *whence)
{
    SvMesh *result = sv_mesh_new(repaired->vertex_count, 0);
    for (size_t i = 0; i < repaired->vertex_count; i++) {
        if (whence[i].same) {
            sv_mesh_add_vertex(result, target->vertices[whence[i].same - original->vertices]);
            continue;
        }
        const SvVec3 move = sv_vec3_sub(sv_mesh_point_position(original, target->vertices, whence[i].spot),
                                        sv_mesh_point_position(original, original->vertices, whence[i].spot));
        sv_mesh_add_vertex(result, sv_vec3_add(repaired->vertices[i], move));
    }
    return result;
}

void sv_morph_file_follow_repair(SvNode *leaf, const SvMesh *original)
{
    g_autofree Whence *whence = trace_vertices(original, leaf->mesh);
    /* Vertices that coincide may move apart, so one that has kept its number is itself. */
    for (size_t i = 0; i < MIN(original->vertex_count, leaf->mesh->vertex_count); i++)
        if (sv_vec3_equal(original->vertices[i], leaf->mesh->vertices[i]))
            whence[i].same = &original->vertices[i];

    g_autoptr(SvSteps) before = leaf->steps;
    const size_t count = sv_steps_count(before);
    const bool is_inside_out = sv_mesh_volume(leaf->mesh) < 0;
    g_autofree SvStep *steps = g_new(SvStep, count);
    for (size_t i = 0; i < count; i++) {
        steps[i] = *sv_steps_get(before, i);
        if (steps[i].target)
            steps[i].target = renumber(steps[i].target, original, leaf->mesh, whence);
        if (is_inside_out)
            steps[i].rule = SV_STEP_NONZERO;
    }
    leaf->steps = sv_steps_new(steps, count);
    for (size_t i = 0; i < count; i++)
        g_clear_pointer(&steps[i].target, sv_mesh_unref);
}

bool sv_morph_file_read(SvStep *step, const SvNode *leaf, const SvMesh *original, const char *path,
                        GError **error)
{
    g_autoptr(SvMesh) target = sv_mesh_file_read_raw(path, error);
    if (!target)
        return false;
    if (target->vertex_count != original->vertex_count) {
        g_autofree char *name = g_filename_display_name(path);
        g_set_error(
            error, SV_ERROR, SV_ERROR_INVALID,
            _("%s: a target needs the same vertices as its mesh, but this has %zu and the mesh has %zu"),
            name, target->vertex_count, original->vertex_count);
        return false;
    }
    step->renumbered = original != leaf->mesh;
    g_autofree Whence *whence = step->renumbered ? trace_vertices(original, leaf->mesh) : NULL;
    step->target =
        step->renumbered ? renumber(target, original, leaf->mesh, whence) : g_steal_pointer(&target);
    step->source = g_strdup(path);
    return true;
}

bool sv_morph_file_renew(SvNode *leaf, GError **error)
{
    g_autoptr(SvMesh) original = NULL;
    for (size_t i = 0; i < sv_steps_count(leaf->steps); i++) {
        g_auto(SvStep) step = sv_step_copy(sv_steps_get(leaf->steps, i));
        g_autofree char *path = g_steal_pointer(&step.source);
        if (!path || !g_file_test(path, G_FILE_TEST_EXISTS))
            continue;
        g_clear_pointer(&step.target, sv_mesh_unref);
        if (!original)
            original = sv_morph_file_prepare(leaf, false, error);
        if (!original || !sv_morph_file_read(&step, leaf, original, path, error))
            return false;
        sv_node_replace_step(leaf, i, &step);
    }
    return true;
}
