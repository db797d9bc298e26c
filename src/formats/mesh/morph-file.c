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
static SvMesh *renumber(const SvMesh *target, const SvMesh *original, const SvMesh *repaired)
{
    g_autoptr(GHashTable) places = g_hash_table_new(sv_point_hash, sv_point_equal);
    for (size_t i = 0; i < original->vertex_count; i++)
        g_hash_table_add(places, &original->vertices[i]);

    SvMesh *result = sv_mesh_new(repaired->vertex_count, 0);
    for (size_t i = 0; i < repaired->vertex_count; i++) {
        const SvVec3 point = repaired->vertices[i], *same = g_hash_table_lookup(places, &point);
        if (same) {
            sv_mesh_add_vertex(result, target->vertices[same - original->vertices]);
            continue;
        }
        const SvMeshPoint spot = sv_mesh_nearest(original, original->vertices, NULL, point);
        const SvVec3 move = sv_vec3_sub(sv_mesh_point_position(original, target->vertices, spot),
                                        sv_mesh_point_position(original, original->vertices, spot));
        sv_mesh_add_vertex(result, sv_vec3_add(point, move));
    }
    return result;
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
    step->target = step->renumbered ? renumber(target, original, leaf->mesh) : g_steal_pointer(&target);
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
