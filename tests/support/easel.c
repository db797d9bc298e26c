#include "tests/support/easel.h"

#include "evaluation/evaluation.h"
#include "formats/document/document-file.h"
#include "render/framing.h"
#include "tests/support/suite.h"

SvDocument *sv_test_parse(const char *xml)
{
    char *text = g_strconcat("<selvage version='2'>", xml, "</selvage>", NULL);
    g_autoptr(GBytes) bytes = g_bytes_new_take(text, strlen(text));
    g_autoptr(GError) error = NULL;
    SvDocument *document = sv_document_parse(bytes, "test.selvage", NULL, NULL, &error);
    ck_assert_msg(document, "%s", error->message);
    return document;
}

SvEasel *sv_easel_new(const char *xml, int width, int height)
{
    g_autoptr(SvDocument) document = sv_test_parse(xml);
    SvEasel *easel = g_new0(SvEasel, 1);
    easel->painter = sv_painter_new(&(SvEngineParams){.kind = SV_ENGINE_CPU}, NULL);
    easel->scene = sv_scene_new(document, NULL);
    easel->pixels = g_new(SvPixel, (size_t)width * height);
    easel->picture = (SvPicture){
        .scene = easel->scene,
        .viewpoint = document->has_viewpoint
                         ? document->viewpoint
                         : sv_viewpoint_default(easel->scene->bounds, (double)width / height),
        .sections = document->sections,
        .look = document->look,
        .width = width,
        .height = height,
        .samples = 4,
        .scale = 1,
    };
    return easel;
}

void sv_easel_free(SvEasel *easel)
{
    g_free(easel->pixels);
    sv_scene_unref(easel->scene);
    sv_painter_free(easel->painter);
    g_free(easel);
}

void sv_easel_paint(SvEasel *easel)
{
    ck_assert(
        sv_painter_paint(easel->painter, &easel->picture, 0, easel->picture.height, easel->pixels, NULL));
}

double sv_easel_channel(const SvEasel *easel, int x, int y, int channel)
{
    g_assert_true(x >= 0 && x < easel->picture.width && y >= 0 && y < easel->picture.height);
    return ((const uint8_t *)&easel->pixels[(size_t)y * easel->picture.width + x])[channel] / 255.0;
}

SvVec2 sv_easel_project(const SvEasel *easel, SvVec3 point)
{
    const SvPicture *picture = &easel->picture;
    const SvCamera camera =
        sv_camera_new(&picture->viewpoint, picture->width, picture->height, sv_bounds_empty());
    SvVec3 projected;
    g_assert_true(sv_camera_project(&camera, point, &projected));
    return (SvVec2){projected.x, projected.y};
}

double sv_easel_channel_at(const SvEasel *easel, SvVec3 point, int channel)
{
    const SvVec2 place = sv_easel_project(easel, point);
    return sv_easel_channel(easel, (int)place.x, (int)place.y, channel);
}
