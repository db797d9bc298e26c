/* A small button beside a field, whose popover gives the whole of it an expression, or keys.
 * It emits "edited" (SvEditPhase), during which sv_drive_button_apply() makes the change. */
#pragma once

#include "app/inspector/number-field.h"

#define SV_TYPE_DRIVE_BUTTON (sv_drive_button_get_type())
G_DECLARE_FINAL_TYPE(SvDriveButton, sv_drive_button, SV, DRIVE_BUTTON, GtkBox)

/* `field` takes expressions, and outlives the button. Tab passes the button by; Alt+Down within `row` opens
 * it. */
SvDriveButton *sv_drive_button_new(const SvField *field, GtkWidget *row);

/* A caption that tells the field's expressions and their problems, for the caller to place. */
GtkWidget *sv_drive_button_get_caption(SvDriveButton *self);

void sv_drive_button_show(SvDriveButton *self, const SvNode *node);

/* Returns false, doing nothing, unless the edit is the button's own. */
bool sv_drive_button_apply(SvDriveButton *self, SvDocument *draft, SvNode *node);
