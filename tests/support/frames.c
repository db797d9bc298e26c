#include "tests/support/frames.h"

#include "evaluation/evaluation.h"

#include <check.h>

SvDocument *sv_frames_document(void)
{
    SvDocument *document = sv_document_new();
    document->has_viewpoint = true;
    document->viewpoint = (SvViewpoint){.eye = sv_vec3(0, 0, 100), .ortho_height = 20};
    document->look.style = SV_STYLE_SHADED;
    return document;
}

SvFrame *sv_frames_draw(SvEngine *engine, const SvDocument *document, int width, int height, SvPlanes planes)
{
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    return sv_frames_draw_scene(engine, document, scene, width, height, planes);
}

SvFrame *sv_frames_draw_scene(SvEngine *engine, const SvDocument *document, const SvScene *scene, int width,
                              int height, SvPlanes planes)
{
    const SvPass pass = {.scene = scene,
                         .camera = sv_camera_new(&document->viewpoint, width, height, scene->bounds),
                         .sections = document->sections,
                         .look = document->look,
                         .scale = 1};
    SvFrame *frame = sv_frame_new(width, height, planes);
    g_autoptr(GError) error = NULL;
    const bool drawn = sv_engine_draw(engine, &pass, frame, &error);
    ck_assert_msg(drawn, "%s: %s", engine->method, error ? error->message : "");
    return frame;
}

int sv_frames_differences(const SvFrame *first, const SvFrame *second, int levels)
{
    int count = 0;
    for (int i = 0; i < first->width * first->height; i++) {
        bool differs = fabsf(first->depth[i] - second->depth[i]) > 1e-3F;
        for (int shift = 0; shift < 32; shift += 8)
            differs |= abs((int)(first->colour[i] >> shift & 255) - (int)(second->colour[i] >> shift & 255)) >
                       levels;
        count += differs;
    }
    return count;
}
