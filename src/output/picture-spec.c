#include "output/picture-spec.h"

#include "evaluation/evaluation.h"
#include "render/extent.h"
#include "render/framing.h"

#include <string.h>

SvPictureSpec sv_picture_spec_default(const SvDocument *document)
{
    SvPictureSpec spec = {
        .document = document,
        .scene = {.time = INFINITY},
        .document_camera = true,
        .width = SV_DEFAULT_WIDTH,
        .height = SV_DEFAULT_HEIGHT,
        .samples = SV_DEFAULT_SAMPLES,
        .scale = 1,
    };
    sv_aim_standard("default", &spec.aim);
    return spec;
}

bool sv_aim_standard(const char *name, SvAim *aim)
{
    SvViewpoint viewpoint = {.fov = SV_DEFAULT_FOV, .ortho_height = strcmp(name, "default") != 0};
    if (!sv_standard_view(name, &viewpoint.eye))
        return false;
    *aim = (SvAim){.viewpoint = viewpoint, .fit = SV_FIT_ALL};
    return true;
}

SvViewpoint sv_aim_resolve(const SvAim *aim, const GArray *extent, double aspect, bool turning)
{
    SvViewpoint viewpoint = aim->viewpoint;
    if (aim->fit == SV_FIT_NOTHING)
        return viewpoint;

    const SvVec3 *points = sv_extent_points(extent);
    const SvVec3 middle = extent->len > 0 ? sv_bounds_centre(sv_extent_bounds(extent)) : sv_vec3(0, 0, 0);
    if (aim->fit == SV_FIT_TARGET) {
        viewpoint.target =
            sv_vec3_equal(middle, viewpoint.eye) ? sv_vec3_add(middle, sv_vec3(0, 1, 0)) : middle;
        viewpoint.ortho_height =
            sv_viewpoint_fit_about(&viewpoint, points, extent->len, aspect, turning).ortho_height;
    } else if (aim->fit == SV_FIT_DISTANCE) {
        viewpoint = sv_viewpoint_fit_about(&viewpoint, points, extent->len, aspect, turning);
    } else if (turning && extent->len > 0) {
        viewpoint.eye = sv_vec3_add(middle, sv_vec3_sub(viewpoint.eye, viewpoint.target));
        viewpoint.target = middle;
        viewpoint = sv_viewpoint_fit_about(&viewpoint, points, extent->len, aspect, true);
    } else {
        viewpoint = sv_viewpoint_fit_points(&viewpoint, points, extent->len, aspect);
    }
    if (aim->keep_height)
        viewpoint.ortho_height = aim->viewpoint.ortho_height;
    return viewpoint;
}

SvAim sv_picture_spec_aim(const SvPictureSpec *spec)
{
    SvAim aim = {.fit = SV_FIT_NOTHING};
    if (spec->document_camera && sv_document_viewpoint(spec->document, spec->scene.time, &aim.viewpoint))
        return aim;
    return spec->aim;
}

static double pixel_size_at_target(const SvViewpoint *viewpoint, int height)
{
    return sv_camera_new(viewpoint, 1, height, sv_bounds_empty()).pixel_size;
}

SvScene *sv_picture_spec_prepare(const SvPictureSpec *spec, SvPicture *picture)
{
    const SvAim aim = sv_picture_spec_aim(spec);
    *picture = (SvPicture){
        .viewpoint = aim.viewpoint,
        .sections = sv_document_sections(spec->document, spec->scene.time),
        .look = spec->document->look,
        .width = spec->width,
        .height = spec->height,
        .samples = spec->samples,
        .scale = spec->scale,
        .grid = spec->grid,
    };
    if (aim.fit != SV_FIT_NOTHING) {
        g_autoptr(SvScene) rough = sv_scene_new(spec->document, &spec->scene);
        g_autoptr(GArray) extent = g_array_new(FALSE, FALSE, sizeof(SvVec3));
        sv_extent_sample(rough, &picture->sections, extent);
        picture->viewpoint = sv_aim_resolve(&aim, extent, (double)spec->width / spec->height, spec->turning);
    }

    SvSceneParams params = spec->scene;
    params.pixel_size = pixel_size_at_target(&picture->viewpoint, spec->height);
    SvScene *scene = sv_scene_new(spec->document, &params);
    picture->scene = scene;
    return scene;
}
