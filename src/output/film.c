#include "output/film.h"

#include "base/error.h"
#include "base/pipeline.h"
#include "evaluation/evaluation.h"
#include "formats/film/frame-names.h"
#include "formats/film/video-codec.h"
#include "formats/format.h"
#include "formats/picture/image-file.h"
#include "output/bands.h"
#include "render/extent.h"
#include "render/framing.h"

#include <errno.h>

enum {
    FRAMING_MOMENTS = 12 /* a moving model is framed as it is at this many times */
};

enum {
    BANDS_IN_FLIGHT = 2 /* painted and not yet encoded */
};

SvFilm sv_film_default(const SvPictureSpec *spec)
{
    return (SvFilm){.spec = *spec, .animation = sv_animation_default()};
}

static bool reads_scad(const SvFilm *film)
{
    return film->animation.scad_path && !film->frozen;
}

static double animation_seconds(const SvFilm *film)
{
    return film->frozen ? 0 : sv_animation_seconds(&film->animation, film->spec.document);
}

int sv_film_frame_count(const SvFilm *film)
{
    const double seconds = animation_seconds(film);
    return sv_animation_count_frames(&film->animation, MAX(seconds, film->turntable),
                                     reads_scad(film) || film->turntable >= seconds);
}

bool sv_film_check_path(const char *path, GError **error)
{
    if (sv_format_find(SV_FORMAT_VIDEO, path))
        return sv_video_file_check_encoder(error);
    g_autoptr(SvFrameNames) names = sv_frame_names_new(path, 0);
    if (!names) {
        g_autofree char *name = g_filename_display_name(path);
        g_autofree char *suffixes = sv_format_describe_suffixes(SV_FORMAT_VIDEO | SV_FORMAT_PICTURE |
                                                                SV_FORMAT_MESH | SV_FORMAT_WRITTEN);
        g_set_error(error, SV_ERROR, SV_ERROR_USAGE,
                    _("%s: a film’s name must end in %s, or be that of a folder"), name, suffixes);
    }
    return names != NULL;
}

/* A film being made. */
typedef struct {
    const SvFilm *film;
    SvProgress quiet; /* cancels but reports nothing, for the jobs within the film */
    int first, last;

    SvPictureSpec spec; /* with the camera settled */
    SvScene *scene;
    SvPicture unturned; /* of the scene, before the turntable turns it */

    SvPicture picture;
    SvBands bands;
    SvPipeline *encoding; /* borrowed while frames are saved */
} Production;

static void production_clear(Production *production)
{
    g_clear_pointer(&production->bands.painter, sv_painter_free);
    g_clear_pointer(&production->scene, sv_scene_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Production, production_clear)

/* The time of the model at a time of the film. */
static double model_time(const SvFilm *film, double time)
{
    if (film->frozen)
        return film->spec.scene.time;
    return reads_scad(film) ? fmod(time, SV_SCAD_SECONDS) : MIN(time, animation_seconds(film));
}

/* A new reference to the document at a time of the model. */
static SvDocument *document_at(const Production *production, double time, GError **error)
{
    const SvFilm *film = production->film;
    return film->frozen ? sv_document_ref(film->spec.document)
                        : sv_animation_document_at(&film->animation, film->spec.document, time,
                                                   production->quiet.cancellable, error);
}

/* Frames all that the model does in the whole film, so that the camera stands still. */
static bool settle_camera(Production *production, GError **error)
{
    SvPictureSpec *spec = &production->spec;
    const SvAim aim = sv_picture_spec_aim(spec);
    if (aim.fit == SV_FIT_NOTHING)
        return true;

    const double seconds = animation_seconds(production->film);
    g_autoptr(GArray) extent = g_array_new(FALSE, FALSE, sizeof(SvVec3));
    for (int moment = 0; moment <= (seconds > 0 ? FRAMING_MOMENTS : 0); moment++) {
        SvSceneParams params = spec->scene;
        params.time = model_time(production->film, seconds * moment / FRAMING_MOMENTS);
        g_autoptr(SvDocument) document = document_at(production, params.time, error);
        if (!document || !sv_progress_update(production->bands.progress, 0, error))
            return false;
        g_autoptr(SvScene) scene = sv_scene_new(document, &params);
        const SvSections sections = sv_document_sections(document, params.time);
        sv_extent_sample(scene, &sections, extent);
    }
    spec->aim = (SvAim){.viewpoint = sv_aim_resolve(&aim, extent, (double)spec->width / spec->height,
                                                    production->film->turntable > 0)};
    return true;
}

/* Makes the bands those of a frame. A model that has not moved keeps its scene, and so its occlusion. */
static bool stage_frame(Production *production, int frame, GError **error)
{
    const SvFilm *film = production->film;
    const double time = frame / film->animation.fps, moment = model_time(film, time);
    if (!production->scene || moment != production->spec.scene.time) {
        g_autoptr(SvDocument) document = document_at(production, moment, error);
        if (!document)
            return false;
        production->spec.scene.time = moment;
        SvPictureSpec spec = production->spec;
        spec.document = document;
        g_clear_pointer(&production->scene, sv_scene_unref);
        production->scene = sv_picture_spec_prepare(&spec, &production->unturned);
    }
    production->picture = production->unturned;
    if (film->turntable > 0)
        production->picture.viewpoint =
            sv_viewpoint_turn(&production->unturned.viewpoint, 360 * time / film->turntable);
    production->bands.number = frame - production->first;
    return true;
}

/* Where the frames go: into one video, or each into a picture. It belongs to the encoding thread while that
 * runs. */
typedef struct {
    SvVideoParams params;
    SvVideoFile *video;

    SvFrameNames *names;
    int frame, row; /* that come next */
    SvImageFile *picture;
} Encoder;

static void encoder_clear(Encoder *encoder)
{
    g_clear_pointer(&encoder->video, sv_video_file_free);
    g_clear_pointer(&encoder->names, sv_frame_names_free);
    g_clear_pointer(&encoder->picture, sv_image_file_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Encoder, encoder_clear)

static bool write_to_picture(Encoder *encoder, const SvPixel *pixels, int row_count, GError **error)
{
    const SvVideoParams *params = &encoder->params;
    if (encoder->row == 0) {
        g_autofree char *name = sv_frame_names_get(encoder->names, encoder->frame++);
        encoder->picture = sv_image_file_new(name, params->width, params->height, params->opaque, error);
    }
    if (!encoder->picture || !sv_image_file_write(encoder->picture, pixels, row_count, error))
        return false;
    encoder->row = (encoder->row + row_count) % params->height;
    if (encoder->row > 0)
        return true;
    g_autoptr(SvImageFile) picture = g_steal_pointer(&encoder->picture);
    return sv_image_file_commit(picture, error);
}

/* A band is a GBytes of whole rows. */
static bool encode_band(gpointer band, gpointer data, GError **error)
{
    Encoder *encoder = data;
    const SvPixel *pixels = g_bytes_get_data(band, NULL);
    const int row_count = (int)(g_bytes_get_size(band) / sizeof *pixels / encoder->params.width);
    return encoder->video ? sv_video_file_write(encoder->video, pixels, row_count, error)
                          : write_to_picture(encoder, pixels, row_count, error);
}

static bool queue_band(gpointer data, const SvPixel *pixels, int row_count, GError **error)
{
    const Production *production = data;
    return sv_pipeline_push(production->encoding,
                            g_bytes_new(pixels, sizeof *pixels * production->picture.width * row_count),
                            error);
}

static bool make_folder(const char *path, GError **error)
{
    if (g_mkdir_with_parents(path, 0777) == 0)
        return true;
    const int reason = errno;
    g_autofree char *name = g_filename_display_name(path);
    g_set_error(error, G_FILE_ERROR, g_file_error_from_errno(reason), _("%s: the folder cannot be made: %s"),
                name, g_strerror(reason));
    return false;
}

static bool open_encoder(Encoder *encoder, const Production *production, const char *path, GError **error)
{
    const SvPictureSpec *spec = &production->spec;
    encoder->params =
        (SvVideoParams){spec->width, spec->height, production->bands.count, production->film->animation.fps,
                        sv_picture_is_opaque(&(SvPicture){.look = spec->document->look})};
    if (sv_format_find(SV_FORMAT_VIDEO, path)) {
        encoder->video = sv_video_file_new(path, &encoder->params, production->quiet.cancellable, error);
        return encoder->video != NULL;
    }
    encoder->names = sv_frame_names_new(path, sv_film_frame_count(production->film) - 1);
    encoder->frame = production->first;
    return !encoder->names->folder || make_folder(encoder->names->folder, error);
}

/* Each band is encoded on another thread while the next is painted. */
static bool save_frames(Production *production, const char *path, GError **error)
{
    g_auto(Encoder) encoder = {0};
    if (!open_encoder(&encoder, production, path, error))
        return false;
    g_autoptr(SvPipeline) encoding = production->encoding =
        sv_pipeline_new(encode_band, &encoder, (GDestroyNotify)g_bytes_unref, BANDS_IN_FLIGHT);
    for (int frame = production->first; frame <= production->last; frame++)
        if (!stage_frame(production, frame, error) ||
            !sv_bands_deliver(&production->bands, queue_band, production, error))
            return false;
    return sv_pipeline_finish(encoding, error) &&
           (!encoder.video || sv_video_file_commit(encoder.video, error));
}

static bool check_rate(const SvFilm *film, const char *path, GError **error)
{
    const SvFormat *format = sv_format_find(SV_FORMAT_VIDEO, path);
    const int most = format ? format->video_codec->most_fps : 0;
    if (most == 0 || film->animation.fps <= most)
        return true;
    g_set_error(error, SV_ERROR, SV_ERROR_USAGE, _("a %s holds at most %d frames a second"), format->name,
                most);
    return false;
}

bool sv_film_save(const SvFilm *film, const char *path, const SvProgress *progress, GPtrArray *warnings,
                  GError **error)
{
    if (!sv_film_check_path(path, error) || !check_rate(film, path, error) ||
        !sv_animation_check_range(&film->animation, sv_film_frame_count(film), error))
        return false;

    g_auto(Production) production = {
        .film = film,
        .quiet = {.cancellable = progress ? progress->cancellable : NULL},
        .first = film->animation.first_frame,
        .last = MIN(film->animation.last_frame, sv_film_frame_count(film) - 1),
        .spec = film->spec,
    };
    production.bands = (SvBands){.painter = sv_painter_new(&film->spec.engine, error),
                                 .picture = &production.picture,
                                 .progress = progress,
                                 .count = production.last - production.first + 1};
    if (!production.bands.painter || !settle_camera(&production, error) ||
        !save_frames(&production, path, error))
        return false;
    sv_add_painter_warnings(production.bands.painter, warnings);
    return true;
}
