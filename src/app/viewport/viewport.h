/* The widget that shows a session's solid, with its own toolbars and shortcuts. Its actions have the prefix
 * "viewport", and work anywhere in the window that holds it. */
#pragma once

#include "app/session.h"
#include "app/viewport/tools/tool.h"
#include "render/engine.h"

#define SV_TYPE_VIEWPORT (sv_viewport_get_type())
G_DECLARE_FINAL_TYPE(SvViewport, sv_viewport, SV, VIEWPORT, GtkWidget)

GtkWidget *sv_viewport_new(SvSession *session);
SvSession *sv_viewport_get_session(SvViewport *self);

/* The viewport's commands, for a "View" submenu. Borrowed. */
GMenuModel *sv_viewport_get_menu(SvViewport *self);

/* What the user chose to draw with, so that an exported picture can match. */
SvEngineParams sv_viewport_get_engine_params(SvViewport *self);

typedef struct {
    const char *name;     /* the target of the action "viewport.tool" that chooses it */
    const char *label;    /* translated */
    const char *icon;     /* an icon's name */
    const char *shortcut; /* as for gtk_shortcut_trigger_parse_string(); may be NULL */
    bool starts_group;    /* its button is set apart from the one before */
} SvToolInfo;

/* Gives the tool a button, a menu entry and a shortcut. Takes over the reference to `tool`. */
void sv_viewport_add_tool(SvViewport *self, SvTool *tool, const SvToolInfo *info);
