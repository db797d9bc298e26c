#include "app/faces/face-hover.h"

#include "app/viewport/overlay.h"

void sv_face_hover_clear(SvFaceHover *hover)
{
    g_clear_pointer(&hover->face, sv_face_free);
}

static bool is_still_on(const SvFaceHover *hover, const SvScene *scene, const SvBoundary *hit)
{
    const SvFace *face = hover->face;
    return face && hover->scene == scene->serial && face->leaf == hit->leaf &&
           sv_vec3_distance(face->plane.normal, hit->normal) < 1e-4 &&
           fabs(sv_plane_height(face->plane, hit->point)) < 1e-6 * sv_bounds_diagonal(scene->bounds) &&
           sv_face_contains(face, hit->point);
}

const SvFace *sv_face_hover_update(SvFaceHover *hover, SvCanvas *canvas, const SvVec2 *at)
{
    const SvScene *scene = sv_canvas_get_scene(canvas);
    SvBoundary hit;
    if (!at || !scene || !sv_canvas_pick(canvas, *at, &hit)) {
        sv_face_hover_clear(hover);
        return NULL;
    }
    if (!is_still_on(hover, scene, &hit)) {
        SvSession *session = sv_canvas_get_session(canvas);
        sv_face_hover_clear(hover);
        hover->face = sv_face_new_picked(scene, sv_session_get_document(session)->root,
                                         sv_session_get_time(session), &hit);
        hover->scene = scene->serial;
    }
    hover->point = hit.point;
    return hover->face;
}

void sv_face_draw(const SvFace *face, const SvCamera *camera, cairo_t *cr)
{
    if (!face)
        return;
    const SvVec3 *ends = (const SvVec3 *)face->outline->data;
    g_autoptr(GArray) loop = g_array_new(false, false, sizeof(SvVec3));
    for (guint i = 0; i < face->outline->len; i += 2) {
        g_array_append_val(loop, ends[i]);
        if (sv_vec3_equal(ends[i + 1], g_array_index(loop, SvVec3, 0))) {
            sv_overlay_trace(cr, camera, (const SvVec3 *)loop->data, loop->len, true);
            g_array_set_size(loop, 0);
        }
    }
    sv_overlay_set_colour(cr, SV_OVERLAY_ACCENT, 0.18);
    cairo_fill_preserve(cr);
    sv_overlay_stroke(cr, SV_OVERLAY_ACCENT, 1.5);
}
