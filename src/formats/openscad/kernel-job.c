#include "formats/openscad/kernel-job.h"

#include "formats/mesh/mesh-file.h"
#include "formats/openscad/disk-cache.h"
#include "formats/openscad/program.h"
#include "formats/text.h"

#define CACHE_BYTES (UINT64_C(256) << 20)

/* The warnings, the vertices, the triangles and the key. A damaged entry does not give back its key. */
#define ENTRY_TYPE "(asa(ddd)a(uuu)s)"

static char *cache_folder(void)
{
    return g_build_filename(g_get_user_cache_dir(), "selvage", "openscad", NULL);
}

void sv_kernel_cache_trim(void)
{
    g_autofree char *folder = cache_folder();
    sv_disk_cache_trim(folder, CACHE_BYTES);
}

static char *key_of(const SvKernelJob *job, GError **error)
{
    g_autofree char *identity = sv_openscad_identity();
    g_autoptr(GString) contents = g_string_new(identity);
    g_string_append_printf(contents, " %s %d\n%s", ENTRY_TYPE, G_BYTE_ORDER, job->source->str);
    for (guint i = 0; i < job->files->len; i++) {
        g_autoptr(GBytes) bytes = sv_file_read(job->files->pdata[i], error);
        if (!bytes)
            return NULL;
        g_autofree char *digest = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes);
        g_string_append(contents, digest);
    }
    return g_compute_checksum_for_string(G_CHECKSUM_SHA256, contents->str, (gssize)contents->len);
}

static SvMesh *mesh_from_entry(GVariant *vertex_array, GVariant *triangle_array)
{
    gsize vertex_count, triangle_count;
    const SvVec3 *vertices = g_variant_get_fixed_array(vertex_array, &vertex_count, sizeof *vertices);
    const SvTriangle *triangles =
        g_variant_get_fixed_array(triangle_array, &triangle_count, sizeof *triangles);
    g_autoptr(SvMesh) mesh = sv_mesh_new(vertex_count, triangle_count);
    for (size_t i = 0; i < vertex_count; i++) {
        if (!sv_vec3_is_finite(vertices[i]))
            return NULL;
        sv_mesh_add_vertex(mesh, vertices[i]);
    }
    for (size_t i = 0; i < triangle_count; i++) {
        const uint32_t *corner = triangles[i].corner;
        if (corner[0] >= vertex_count || corner[1] >= vertex_count || corner[2] >= vertex_count)
            return NULL;
        sv_mesh_add_triangle(mesh, corner[0], corner[1], corner[2]);
    }
    return g_steal_pointer(&mesh);
}

static bool recall(SvKernelJob *job, const char *folder, const char *key)
{
    g_autoptr(GBytes) bytes = sv_disk_cache_read(folder, key);
    if (!bytes)
        return false;
    g_autoptr(GVariant) entry =
        g_variant_ref_sink(g_variant_new_from_bytes(G_VARIANT_TYPE(ENTRY_TYPE), bytes, false));
    g_autoptr(GVariant) vertices = NULL;
    g_autoptr(GVariant) triangles = NULL;
    g_auto(GStrv) warnings = NULL;
    const char *stored_key;
    g_variant_get(entry, "(^as@a(ddd)@a(uuu)&s)", &warnings, &vertices, &triangles, &stored_key);
    job->mesh = g_str_equal(stored_key, key) ? mesh_from_entry(vertices, triangles) : NULL;
    if (job->mesh)
        job->warnings = g_steal_pointer(&warnings);
    return job->mesh;
}

static void remember(const SvKernelJob *job, const char *folder, const char *key)
{
    const SvMesh *mesh = job->mesh;
    g_autoptr(GVariant) entry =
        g_variant_ref_sink(g_variant_new("(^as@a(ddd)@a(uuu)s)", job->warnings,
                                         g_variant_new_fixed_array(G_VARIANT_TYPE("(ddd)"), mesh->vertices,
                                                                   mesh->vertex_count, sizeof(SvVec3)),
                                         g_variant_new_fixed_array(G_VARIANT_TYPE("(uuu)"), mesh->triangles,
                                                                   mesh->triangle_count, sizeof(SvTriangle)),
                                         key));
    g_autoptr(GBytes) bytes = g_variant_get_data_as_bytes(entry);
    sv_disk_cache_write(folder, key, bytes);
}

static SvMesh *read_result(const char *path, GError **error)
{
    g_autoptr(SvNode) leaf = sv_mesh_file_read(path, NULL, NULL, error);
    return leaf ? sv_mesh_copy(leaf->mesh) : NULL;
}

static void compute(SvKernelJob *job, GCancellable *cancellable)
{
    g_autoptr(SvScratchFolder) scratch = sv_scratch_folder_new(&job->error);
    if (!scratch)
        return;
    g_autofree char *input = g_build_filename(scratch, "part.scad", NULL);
    g_autofree char *output = g_build_filename(scratch, "part.stl", NULL);
    const char *const arguments[] = {"--export-format", "binstl", "-o", output, input, NULL};
    g_auto(SvOpenscadOutcome) outcome = {0};
    if (!g_file_set_contents(input, job->source->str, (gssize)job->source->len, &job->error) ||
        !sv_openscad_run(NULL, arguments, NULL, scratch, cancellable, &outcome, &job->error))
        return;
    if (!outcome.succeeded) {
        g_autofree char *cause = sv_openscad_outcome_cause(&outcome);
        g_set_error_literal(&job->error, SV_ERROR, SV_ERROR_FAILED, cause);
        return;
    }
    g_ptr_array_add(outcome.warnings, NULL);
    job->warnings = g_strdupv((GStrv)outcome.warnings->pdata);
    job->mesh = outcome.empty ? sv_mesh_new(0, 0) : read_result(output, &job->error);
}

void sv_kernel_job_run(SvKernelJob *job, GCancellable *cancellable)
{
    if (g_cancellable_set_error_if_cancelled(cancellable, &job->error))
        return;
    g_autofree char *folder = cache_folder();
    g_autofree char *key = key_of(job, &job->error);
    if (!key || (job->cached = recall(job, folder, key)))
        return;
    compute(job, cancellable);
    /* A file that was saved meanwhile may have been read in either state. */
    g_autofree char *key_now = job->mesh ? key_of(job, NULL) : NULL;
    if (g_strcmp0(key, key_now) == 0)
        remember(job, folder, key);
}

void sv_kernel_job_clear(SvKernelJob *job)
{
    g_string_free(job->source, true);
    g_ptr_array_unref(job->files);
    g_clear_pointer(&job->mesh, sv_mesh_unref);
    g_strfreev(job->warnings);
    g_clear_error(&job->error);
}
