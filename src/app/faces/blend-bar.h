/* The options of the fillet tool. They show and change the selected fillet or chamfer, and are those of the
 * next. */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

typedef struct SvBlendBar SvBlendBar;

/* It lasts as long as its widget. */
SvBlendBar *sv_blend_bar_new(SvSession *session);
GtkWidget *sv_blend_bar_get_widget(const SvBlendBar *bar);

/* A fillet or a chamfer with no edges and no children, as the options say. */
const SvNode *sv_blend_bar_get_model(const SvBlendBar *bar);

/* The selected node if it is a fillet or a chamfer, and otherwise NULL. */
const SvNode *sv_session_get_selected_blend(SvSession *session);
