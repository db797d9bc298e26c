#include "app/viewport/tools/handle-overlay.h"

#include "base/error.h"
#include "model/quantity.h"

enum {
    MOST_FILLED_TRIANGLES = 2000, /* a face with more is only outlined */
    SWEEP_POINTS = 64,
};

static char *number_to_string(double value)
{
    const double rounded = round(value * 1e4) / 1e4;
    return g_strdup_printf("%s%.12g", rounded < 0 ? "−" : "", fabs(rounded));
}

char *sv_length_to_string(double millimetres)
{
    g_autofree char *number = number_to_string(millimetres);
    /* Translators: a length in millimetres. */
    return g_strdup_printf(_("%s mm"), number);
}

SvSnapping sv_snapping_for(SvCanvas *canvas, const SvPointer *pointer)
{
    return pointer->modifiers & GDK_CONTROL_MASK ? (SvSnapping){0} : sv_canvas_get_settings(canvas).snapping;
}

void sv_overlay_handle(cairo_t *cr, const SvCamera *camera, const SvHandle *handle, SvOverlayColour colour)
{
    SvVec3 points[SV_MAX_HANDLE_POINTS];
    const size_t count = sv_handle_outline(handle, camera, points);
    if (handle->kind == SV_HANDLE_ARROW) {
        sv_overlay_arrow(cr, camera, points[0], points[1], colour);
    } else if (handle->kind == SV_HANDLE_SIDE) {
        sv_overlay_square(cr, camera, points[0], colour, 5);
    } else if (handle->kind == SV_HANDLE_UNIFORM) {
        sv_overlay_dot(cr, camera, points[0], colour, 5.5);
    } else {
        if (handle->kind == SV_HANDLE_TILE) {
            sv_overlay_trace(cr, camera, points, count, false);
            sv_overlay_fill(cr, colour, 0.45);
        }
        sv_overlay_trace(cr, camera, points, count, false);
        sv_overlay_stroke(cr, colour, handle->kind == SV_HANDLE_TILE ? 1.25 : 2.5);
    }
}

static void trace_vertices(cairo_t *cr, const SvCamera *camera, const SvSurface *surface,
                           const SvAffine *placed, const uint32_t *vertices, size_t count)
{
    SvVec3 points[3];
    for (size_t i = 0; i < count; i++)
        points[i] = sv_affine_point(placed, surface->vertices[vertices[i]]);
    sv_overlay_trace(cr, camera, points, count, count > 2);
}

static void draw_face(cairo_t *cr, const SvCamera *camera, const SvPlacedFace *placed, const SvAffine *motion,
                      double alpha)
{
    if (!placed->leaf)
        return;
    const SvSurface *surface = placed->leaf->surface;
    const SvAffine to_world = sv_affine_multiply(motion, &placed->leaf->to_world);
    const GArray *triangles = placed->face->triangles;
    for (guint i = 0; triangles->len <= MOST_FILLED_TRIANGLES && i < triangles->len; i++)
        trace_vertices(cr, camera, surface, &to_world,
                       surface->triangles[g_array_index(triangles, uint32_t, i)].corner, 3);
    sv_overlay_fill(cr, SV_OVERLAY_SNAP, alpha);

    g_autoptr(GArray) outline = sv_flat_face_outline(placed->face, surface);
    for (guint i = 0; i < outline->len; i += 2)
        trace_vertices(cr, camera, surface, &to_world, &g_array_index(outline, uint32_t, i), 2);
    sv_overlay_stroke(cr, SV_OVERLAY_SNAP, 1.75);
}

static void draw_sweep(cairo_t *cr, const SvCamera *camera, const SvDrag *drag)
{
    const SvHandle *ring = &drag->handle;
    SvVec3 points[SWEEP_POINTS + 1] = {ring->anchor};
    for (int i = 0; i < SWEEP_POINTS; i++) {
        const SvAffine turn = sv_affine_rotation_about(ring->direction, fmod(drag->motion.amounts[0], 360) *
                                                                            i / (SWEEP_POINTS - 1));
        points[i + 1] = sv_vec3_add_scaled(ring->anchor,
                                           sv_affine_direction(&turn, sv_drag_first_spoke(drag)), ring->size);
    }
    sv_overlay_trace(cr, camera, points, SWEEP_POINTS + 1, true);
    sv_overlay_fill(cr, SV_OVERLAY_ACTIVE, 0.3);
    sv_overlay_trace(cr, camera, (SvVec3[]){points[1], points[0], points[SWEEP_POINTS]}, 3, false);
    sv_overlay_stroke(cr, SV_OVERLAY_ACTIVE, 1.25);
}

static char *describe_amounts(const SvDrag *drag)
{
    const double *amounts = drag->motion.amounts;
    g_autofree char *number = number_to_string(amounts[0]);
    g_autofree char *length = sv_length_to_string(amounts[0]), *second = sv_length_to_string(amounts[1]);
    if (drag->handle.kind == SV_HANDLE_RING)
        return g_strconcat(number, "°", NULL);
    if (drag->handle.kind == SV_HANDLE_UNIFORM)
        return g_strconcat("× ", number, NULL);
    if (drag->handle.kind == SV_HANDLE_TILE)
        return g_strconcat(length, sv_quantity_separator(), second, NULL);
    return drag->handle.round_axes ? g_strdup_printf(_("Radius %s"), length) : g_steal_pointer(&length);
}

void sv_overlay_drag(cairo_t *cr, const SvCamera *camera, const SvDrag *drag, SvVec2 at)
{
    const SvMotion *motion = &drag->motion;
    const SvAffine rendering = sv_affine_identity();
    for (int i = 0; i < motion->flush_count; i++) {
        draw_face(cr, camera, &motion->flush[i].fixed, &rendering, 0.16);
        draw_face(cr, camera, &motion->flush[i].moving, &motion->map, 0.36);
    }

    SvHandle handle = drag->handle;
    handle.anchor = sv_affine_point(&motion->map, handle.anchor);
    if (handle.kind == SV_HANDLE_RING) {
        draw_sweep(cr, camera, drag);
    } else {
        const SvVec3 from = handle.kind == SV_HANDLE_SIDE ? handle.base : drag->handle.anchor;
        cairo_set_dash(cr, (double[]){3, 5}, 2, 0);
        sv_overlay_line(cr, camera, from, handle.anchor, SV_OVERLAY_PLAIN, 1);
        cairo_set_dash(cr, NULL, 0, 0);
        sv_overlay_dot(cr, camera, from, SV_OVERLAY_PLAIN, 2.5);
    }
    sv_overlay_handle(cr, camera, &handle, SV_OVERLAY_ACTIVE);

    g_autofree char *amounts = describe_amounts(drag);
    g_autofree char *snapped =
        g_strdup_printf(handle.kind == SV_HANDLE_RING ? _("Parallel · %s") : _("Flush · %s"), amounts);
    sv_overlay_label(cr, camera, (SvVec2){at.x + 70, at.y - 26},
                     motion->flush_count ? SV_OVERLAY_SNAP : SV_OVERLAY_PLAIN,
                     motion->flush_count ? snapped : amounts);
}
