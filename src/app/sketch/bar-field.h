/* A labelled number in a tool's bar, which edits one field of a node. */
#pragma once

#include "app/inspector/number-field.h"
#include "app/session.h"
#include "model/parameters/property.h"

#include <gtk/gtk.h>

#define SV_TYPE_BAR_FIELD (sv_bar_field_get_type())
G_DECLARE_FINAL_TYPE(SvBarField, sv_bar_field, SV, BAR_FIELD, GtkBox)

/* The kind has a single number of that name. */
SvBarField *sv_bar_field_new(SvSession *session, SvNodeKind kind, const char *name);

/* It hides for NULL, and for a node of another kind. */
void sv_bar_field_show(SvBarField *self, const SvNode *node);

/* The number by itself, and how it shows a property. `spec` outlives it. */
SvNumberField *sv_bar_number_new(const SvFieldSpec *spec);
void sv_bar_number_show(SvNumberField *number, const SvNode *node, SvProperty property, double value);

/* The first GtkText that shows within a widget, or NULL. */
GtkWidget *sv_bar_find_text(GtkWidget *widget);
