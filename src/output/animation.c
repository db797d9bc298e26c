#include "output/animation.h"

#include "base/error.h"
#include "formats/load.h"
#include "interaction/hiding.h"
#include "model/tree.h"

/* So that 0.3 seconds at 10 frames a second are 3 frames, however the product rounds. */
#define FRAME_SLACK 1e-6

SvAnimation sv_animation_default(void)
{
    return (SvAnimation){.fps = SV_DEFAULT_FPS, .last_frame = SV_MAX_FILM_FRAMES};
}

double sv_animation_seconds(const SvAnimation *animation, const SvDocument *document)
{
    return animation->scad_path ? SV_SCAD_SECONDS : sv_document_duration(document);
}

int sv_animation_count_frames(const SvAnimation *animation, double seconds, bool loops)
{
    const double count = ceil(seconds * animation->fps - FRAME_SLACK) + !loops;
    return (int)CLAMP(count, 1, SV_MAX_FILM_FRAMES + 1);
}

bool sv_animation_check_range(const SvAnimation *animation, int count, GError **error)
{
    if (count > SV_MAX_FILM_FRAMES)
        g_set_error(error, SV_ERROR, SV_ERROR_LIMIT, _("a film has at most %d frames"), SV_MAX_FILM_FRAMES);
    else if (animation->first_frame >= count)
        g_set_error(error, SV_ERROR, SV_ERROR_USAGE, _("there is no frame %d: the film’s frames are 0:%d"),
                    animation->first_frame, count - 1);
    return count <= SV_MAX_FILM_FRAMES && animation->first_frame < count;
}

SvDocument *sv_animation_document_at(const SvAnimation *animation, const SvDocument *document, double time,
                                     GCancellable *cancellable, GError **error)
{
    if (!animation->scad_path)
        return sv_document_ref(document);

    const SvProgress quiet = {.cancellable = cancellable};
    SvLoadOptions options = animation->scad_options;
    options.animation_time = time / SV_SCAD_SECONDS;
    options.progress = &quiet;
    g_autoptr(SvDocument) loaded = sv_load(animation->scad_path, &options, NULL, error);
    if (!loaded)
        return NULL;
    SvDocument *moved = sv_document_copy(document);
    sv_document_set_root(moved, sv_node_ref(loaded->root));
    g_autoptr(GHashTable) hidden = sv_id_set_new(NULL, 0);
    sv_hidden_collect(hidden, document->root);
    sv_hidden_apply(hidden, moved);
    return moved;
}
