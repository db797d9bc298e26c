#include "output/mesh-sequence.h"

#include "base/progress-share.h"
#include "formats/film/frame-names.h"
#include "formats/mesh/gltf/glb-animation.h"
#include "formats/mesh/mesh-writers.h"
#include "formats/text.h"
#include "output/mesh-export.h"
#include "scene/scene-digest.h"

#define MESH_FORMATS (SV_FORMAT_MESH | SV_FORMAT_WRITTEN)

typedef struct {
    const SvMeshSequence *sequence;
    const SvFormat *format;
    SvFrameNames *names; /* one of these two is NULL */
    SvGlbAnimation *glb;

    /* The latest frame, and what it was made from. */
    SvExportedSolid *solid;
    SvDigest scene;
    SvSections sections;

    SvVec3 origin;  /* the first frame that is not empty settles it for all */
    int next_frame; /* to be written */
    int empty_count;
    size_t most_triangles;
    bool endless;
} Job;

static void job_clear(Job *job)
{
    g_clear_pointer(&job->names, sv_frame_names_free);
    g_clear_pointer(&job->glb, sv_glb_animation_free);
    g_clear_pointer(&job->solid, sv_exported_solid_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Job, job_clear)

bool sv_mesh_sequence_takes_path(const char *path)
{
    return sv_format_find(MESH_FORMATS, path) && !g_file_test(path, G_FILE_TEST_IS_DIR);
}

bool sv_mesh_sequence_plays(const SvFormat *format)
{
    return format->mesh_writer == &sv_glb_writer;
}

int sv_mesh_sequence_frame_count(const SvMeshSequence *sequence)
{
    const SvAnimation *animation = &sequence->animation;
    return sv_animation_count_frames(animation, sv_animation_seconds(animation, sequence->document),
                                     animation->scad_path != NULL);
}

static int last_frame(const SvMeshSequence *sequence)
{
    return MIN(sequence->animation.last_frame, sv_mesh_sequence_frame_count(sequence) - 1);
}

static int range_length(const SvMeshSequence *sequence)
{
    return last_frame(sequence) - sequence->animation.first_frame + 1;
}

/* NULL when there is one file. */
static SvFrameNames *new_names(const SvMeshSequence *sequence)
{
    if (!sv_mesh_sequence_takes_path(sequence->path))
        return NULL;
    g_autoptr(SvFrameNames) names =
        sv_frame_names_new(sequence->path, sv_mesh_sequence_frame_count(sequence) - 1);
    const bool plays = sv_mesh_sequence_plays(sv_format_find(MESH_FORMATS, sequence->path));
    return plays && !names->has_pattern ? NULL : g_steal_pointer(&names);
}

GStrv sv_mesh_sequence_list_paths(const SvMeshSequence *sequence)
{
    g_autoptr(SvFrameNames) names = new_names(sequence);
    const int count = range_length(sequence);
    if (!names || count < 1 || count > SV_MAX_MESH_FRAMES)
        return g_strdupv((char *[]){(char *)sequence->path, NULL});
    GStrv paths = g_new0(char *, count + 1);
    for (int i = 0; i < count; i++)
        paths[i] = sv_frame_names_get(names, sequence->animation.first_frame + i);
    return paths;
}

/* While only the camera moves, or nothing, the solid of the frame before stays. */
static bool solve_frame(Job *job, int frame, const SvProgress *progress, GError **error)
{
    const SvMeshSequence *sequence = job->sequence;
    SvSceneParams params = sequence->scene;
    params.time = frame / sequence->animation.fps;
    params.progress = progress;
    g_autoptr(SvDocument) document = sv_animation_document_at(&sequence->animation, sequence->document,
                                                              params.time, progress->cancellable, error);
    g_autoptr(SvScene) scene = document ? sv_scene_new(document, &params) : NULL;
    if (!document || !sv_progress_update(progress, 0, error) || !sv_scene_check(scene, error))
        return false;

    const SvDigest digest = sv_scene_digest(scene);
    const SvSections sections =
        sequence->sectioned ? sv_document_sections(document, params.time) : (SvSections){.count = 0};
    if (job->solid && sv_digest_equal(&digest, &job->scene) && sv_sections_equal(&sections, &job->sections))
        return true;
    if (job->most_triangles == 0)
        job->origin = sv_mesh_export_choose_origin(scene->bounds);
    job->scene = digest;
    job->sections = sections;
    g_clear_pointer(&job->solid, sv_exported_solid_free);
    const SvSolidParams solid = {
        .sections = &sections, .origin = job->origin, .accuracy = sequence->accuracy, .progress = progress};
    job->solid = sv_exported_solid_new(scene, job->format, &solid, error);
    return job->solid != NULL;
}

static bool write_next(Job *job, const SvMeshObject *object, GError **error)
{
    const int frame = job->next_frame++;
    if (job->glb)
        return sv_glb_animation_add_frame(job->glb, object, error);
    g_autofree char *path = sv_frame_names_get(job->names, frame);
    g_autoptr(SvMesh) nothing = sv_mesh_new(0, 0);
    const SvMeshObject empty = {.parts = &(SvMeshPart){.mesh = nothing}, .part_count = 1};
    return sv_mesh_write(object->part_count > 0 ? object : &empty, path, error);
}

/* Empty frames at the start wait until there is something to write. */
static bool write_frame(Job *job, int frame, GError **error)
{
    job->most_triangles = MAX(job->most_triangles, job->solid->triangle_count);
    job->empty_count += job->solid->triangle_count == 0;
    job->endless |= job->solid->endless;
    bool written = true;
    while (written && job->most_triangles > 0 && job->next_frame <= frame)
        written = write_next(job, job->next_frame < frame ? &(SvMeshObject){0} : &job->solid->object, error);
    return written;
}

static bool save_frames(Job *job, const SvProgress *progress, GError **error)
{
    const SvMeshSequence *sequence = job->sequence;
    const int first = sequence->animation.first_frame, count = range_length(sequence);
    g_autofree char *name = g_filename_display_name(sequence->path);
    for (int frame = first; frame < first + count; frame++) {
        SvProgressShare share;
        if (!solve_frame(job, frame, sv_progress_share(&share, progress, frame - first, count), error)) {
            g_prefix_error(error, _("%s, frame %d: "), name, frame);
            return false;
        }
        if (!write_frame(job, frame, error))
            return false;
    }
    if (job->most_triangles == 0)
        return sv_file_error(error, SV_ERROR_INVALID, sequence->path, 0,
                             _("the result is empty, so there is nothing to write"));
    return !job->glb || sv_glb_animation_commit(job->glb, error);
}

static bool open_job(Job *job, GError **error)
{
    const SvMeshSequence *sequence = job->sequence;
    job->format = sv_format_require(MESH_FORMATS, sequence->path, error);
    if (!job->format ||
        !sv_animation_check_range(&sequence->animation, sv_mesh_sequence_frame_count(sequence), error))
        return false;
    if (range_length(sequence) > SV_MAX_MESH_FRAMES)
        return sv_file_error(error, SV_ERROR_LIMIT, sequence->path, 0,
                             _("a moving solid has at most %d frames"), SV_MAX_MESH_FRAMES);
    job->names = new_names(sequence);
    if (!job->names)
        job->glb = sv_glb_animation_new(sequence->path, sequence->animation.fps, error);
    return job->names || job->glb;
}

char *sv_mesh_sequence_save(const SvMeshSequence *sequence, const SvProgress *progress, GPtrArray *warnings,
                            GError **error)
{
    g_auto(Job) job = {.sequence = sequence, .next_frame = sequence->animation.first_frame};
    if (!open_job(&job, error) || !save_frames(&job, progress, error))
        return NULL;
    sv_mesh_export_warn(job.format, job.origin, job.endless, warnings);
    if (job.names && job.empty_count > 0)
        g_ptr_array_add(warnings,
                        g_strdup_printf(ngettext("%d frame is empty, so its file has no triangles.",
                                                 "%d frames are empty, so their files have no triangles.",
                                                 job.empty_count),
                                        job.empty_count));
    const int count = range_length(sequence);
    return g_strdup_printf(
        ngettext("%d frame, of %zu triangles.", "%d frames, of up to %zu triangles.", count), count,
        job.most_triangles);
}
