/* A way to use the primary button in the viewport. One tool is in use at a time. It changes the document
 * through the session: previews during a drag, and one commit at its end. The base class only selects. */
#pragma once

#include "app/viewport/canvas.h"

typedef struct {
    SvVec2 at; /* in the widget, which is the picture of sv_canvas_get_camera() */
    SvRay ray;
    GdkModifierType modifiers;
    double pressure; /* of a pen, from 0 to 1; 1 for any other device */
} SvPointer;

#define SV_TYPE_TOOL (sv_tool_get_type())
G_DECLARE_DERIVABLE_TYPE(SvTool, sv_tool, SV, TOOL, GObject)

/* Any of these may be NULL. The overlay is drawn again after each. */
struct _SvToolClass {
    GObjectClass parent_class;

    /* Returns true to take the gesture: drags follow, and then one release or one cancel. Otherwise a drag
     * orbits and a click goes to click(). */
    bool (*press)(SvTool *self, SvCanvas *canvas, const SvPointer *pointer);
    void (*drag)(SvTool *self, SvCanvas *canvas, const SvPointer *pointer);
    void (*release)(SvTool *self, SvCanvas *canvas, const SvPointer *pointer);
    void (*cancel)(SvTool *self, SvCanvas *canvas);

    /* Whether it has only noted the drag so far, which can thus outlast a change of the document. */
    bool (*is_waiting)(SvTool *self);

    /* When this is NULL, a click selects. */
    void (*click)(SvTool *self, SvCanvas *canvas, const SvPointer *pointer);

    /* The pointer moves with no button down. It is NULL when it leaves, or another tool is chosen. */
    void (*hover)(SvTool *self, SvCanvas *canvas, const SvPointer *pointer);

    /* It has become the tool in use, or has ceased to be. There may be no picture yet. */
    void (*chosen)(SvTool *self, SvCanvas *canvas, bool in_use);

    /* A key goes down while the picture has the focus. Returns true to keep it from the shortcuts. */
    bool (*key)(SvTool *self, SvCanvas *canvas, guint keyval, GdkModifierType modifiers);

    /* Escape, outside a gesture. Returns whether there was anything to put away. */
    bool (*dismiss)(SvTool *self, SvCanvas *canvas);

    /* Draws over the picture; see overlay.h. */
    void (*draw)(SvTool *self, SvCanvas *canvas, cairo_t *cr);

    /* A box of controls, shown in a bar while the tool is in use, and asked for once. It is given the layout
     * of wrap-layout.h, so a box inside it keeps its controls together. */
    GtkWidget *(*create_options)(SvTool *self, SvCanvas *canvas);
};
