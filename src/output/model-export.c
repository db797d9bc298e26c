#include "output/model-export.h"

#include "base/atomic-file.h"
#include "base/progress-share.h"
#include "evaluation/attachments.h"
#include "formats/drawing/drawing-writers.h"
#include "formats/format.h"
#include "formats/text.h"
#include "model/parameters/resolve.h"
#include "output/export-parts.h"
#include "output/mesh-export.h"
#include "output/scad-export.h"
#include "solid/outline.h"
#include "solid/parts.h"

enum {
    LONGEST_NAME = 40 /* of a part, within that of its file */
};

typedef struct {
    const SvModelExport *export;
    const SvDocument *document; /* of the file that is being written */
    const SvFormat *format;
    GPtrArray *warnings;
    size_t pieces; /* written so far: triangles, loops or trees */
} Job;

/* Only the name's letters and digits are taken, so it cannot lead to another folder. */
static char *new_part_path(const char *path, guint number, const char *name)
{
    const char *suffix = strrchr(path, '.');
    GString *text = g_string_new_len(path, suffix - path);
    g_string_append_printf(text, "-%u", number);
    const size_t most_bytes = text->len + LONGEST_NAME;
    bool starts_word = true;
    for (const char *at = name; at && *at && text->len < most_bytes; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        const bool is_kept = g_unichar_isalnum(character) || character == '_';
        if (is_kept)
            g_string_append_unichar(g_string_append(text, starts_word ? "-" : ""), character);
        starts_word = !is_kept;
    }
    return g_string_free(g_string_append(text, suffix), FALSE);
}

GStrv sv_model_export_list_paths(const SvModelExport *export)
{
    if (!export->separate_parts || !sv_format_find(SV_FORMATS_EXPORTED, export->path))
        return g_strdupv((char *[]){(char *)export->path, NULL});
    g_autoptr(GArray) parts =
        sv_export_parts_list(export->document, export->scene.only, export->scene.only_count);
    GStrv paths = g_new0(char *, parts->len + 1);
    for (guint i = 0; i < parts->len; i++)
        paths[i] = new_part_path(export->path, i + 1, g_array_index(parts, SvExportPart, i).name);
    return paths;
}

static const SvSection *first_plane(const SvSections *sections)
{
    for (int i = 0; i < sections->count; i++)
        if (!sections->planes[i].disabled)
            return &sections->planes[i];
    return NULL;
}

static bool write_drawing(Job *job, const SvScene *scene, const char *path, const SvProgress *progress,
                          GError **error)
{
    bool endless;
    g_autofree char *name = g_filename_display_name(path);
    g_autoptr(SvRegion) region =
        sv_scene_outline(scene, first_plane(&job->export->sections), progress, &endless, error);
    if (!region)
        g_prefix_error(error, "%s: ", name);
    if (!region || region->sizes->len == 0)
        return region != NULL;
    if (endless)
        g_ptr_array_add(job->warnings, g_strdup(sv_solid_endless_warning()));
    g_autoptr(SvAtomicFile) file = sv_atomic_file_new(path, error);
    if (!file)
        return false;
    job->pieces += region->sizes->len;
    job->format->drawing_writer->write(region, sv_atomic_file_stream(file));
    return sv_atomic_file_commit(file, error);
}

static bool write_tree(Job *job, const SvSceneParams *params, const char *path, GError **error)
{
    g_autoptr(SvDocument) excerpt = sv_document_new_followed_excerpt(job->document, params, error);
    job->pieces++;
    return excerpt && sv_scad_export(excerpt, params, path, params->progress, job->warnings, error);
}

/* A long job should not end by finding that its file cannot be written. */
static bool check_writable(const char *path, GError **error)
{
    g_autoptr(SvAtomicFile) trial = sv_atomic_file_new(path, error);
    return trial != NULL;
}

/* Writes nothing when the result is empty. */
static bool write_file(Job *job, const SvSceneParams *params, const char *path, GError **error)
{
    if (job->format->kind & SV_FORMATS_OPENSCAD)
        return write_tree(job, params, path, error);

    if (!check_writable(path, error))
        return false;
    g_autoptr(SvScene) scene = sv_scene_new(job->document, params);
    if (!sv_progress_update(params->progress, 0, error) || !sv_scene_check(scene, error))
        return false;
    if (job->format->kind == SV_FORMAT_DRAWING)
        return write_drawing(job, scene, path, params->progress, error);
    const SvSolidParams solid = {
        .sections = &job->export->sections, .accuracy = job->export->accuracy, .progress = params->progress};
    return sv_mesh_export(scene, path, &solid, &job->pieces, job->warnings, error);
}

static char *summarise(const Job *job, size_t file_count)
{
    GString *text = g_string_new(NULL);
    const size_t count = job->pieces;
    if (job->export->separate_parts)
        g_string_append_printf(text, ngettext("%zu file. ", "%zu files. ", file_count), file_count);
    if (job->format->kind == SV_FORMAT_DRAWING)
        g_string_append_printf(
            text, ngettext("%zu outline, at true scale.", "%zu outlines, at true scale.", count), count);
    else if (job->format->kind == SV_FORMAT_MESH && job->export->accuracy > 0)
        g_string_append_printf(text, _("%zu triangles, within %g mm of the exact solid."), count,
                               job->export->accuracy);
    else if (job->format->kind == SV_FORMAT_MESH)
        g_string_append_printf(text, _("%zu triangles of the exact solid."), count);
    return g_strchomp(g_string_free(text, FALSE));
}

char *sv_model_export_run(const SvModelExport *export, const SvProgress *progress, GPtrArray *warnings,
                          GError **error)
{
    Job job = {export, export->document, sv_format_require(SV_FORMATS_EXPORTED, export->path, error),
               warnings, 0};
    if (!job.format)
        return NULL;

    /* What is attached to a half that a part lacks stays where it last was, so that has to be up to date. */
    g_autoptr(SvDocument) resolved = sv_document_resolve(export->document, export->scene.time);
    g_autoptr(SvDocument) followed = sv_document_follow_faces(
        resolved, &(SvSceneParams){.time = export->scene.time, .progress = progress});
    g_autoptr(GArray) parts = sv_export_parts_list(followed, export->scene.only, export->scene.only_count);
    g_auto(GStrv) paths = sv_model_export_list_paths(export);
    const size_t count = g_strv_length(paths);
    size_t written = 0;
    for (size_t i = 0; i < count; i++) {
        SvProgressShare share;
        SvSceneParams params = export->scene;
        params.progress = sv_progress_share(&share, progress, i, count);
        if (export->separate_parts) {
            job.document = g_array_index(parts, SvExportPart, i).document;
            params.only = &g_array_index(parts, SvExportPart, i).node;
            params.only_count = 1;
        }
        const size_t before = job.pieces;
        if (!write_file(&job, &params, paths[i], error))
            return NULL;
        g_autofree char *name = g_filename_display_name(paths[i]);
        if (job.pieces > before)
            written++;
        else if (count > 1)
            g_ptr_array_add(warnings,
                            g_strdup_printf(_("%s: this part is empty, so it was not written"), name));
    }
    if (written > 0)
        return summarise(&job, written);
    sv_file_error(error, SV_ERROR_INVALID, export->path, 0,
                  _("the result is empty, so there is nothing to write"));
    return NULL;
}
