#include "scene/scene.h"

#include "base/error.h"
#include "model/default-colour.h"

SvScene *sv_scene_ref(const SvScene *scene)
{
    return g_atomic_rc_box_acquire((SvScene *)scene);
}

static void clear_scene(gpointer data)
{
    SvScene *scene = data;
    for (size_t i = 0; i < scene->leaf_count; i++)
        sv_surface_unref((SvSurface *)scene->leaves[i].surface);
    g_clear_pointer(&scene->ghosts, sv_scene_unref);
    for (size_t i = 0; i < scene->note_count; i++) {
        sv_origin_unref(scene->notes[i].origin);
        g_free(scene->notes[i].text);
    }
    g_free(scene->notes);
    g_free(scene->leaves);
    g_free(scene->nodes);
}

void sv_scene_unref(SvScene *scene)
{
    g_atomic_rc_box_release_full(scene, clear_scene);
}

SvColour sv_scene_default_colour(void)
{
    return sv_colour_default();
}

bool sv_scene_check(const SvScene *scene, GError **error)
{
    for (size_t i = 0; i < scene->note_count; i++)
        if (scene->notes[i].is_fault) {
            g_set_error_literal(error, SV_ERROR, SV_ERROR_INVALID, scene->notes[i].text);
            return false;
        }
    return true;
}
