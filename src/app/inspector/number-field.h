/* A number that can be typed, as a sum with units or an expression, stepped with the arrow keys, or dragged
 * sideways.
 * It emits "edited" (SvEditPhase) for what the user does, never for sv_number_field_set_value(). */
#pragma once

#include "model/parameters/entry.h"

#include <gtk/gtk.h>

#define SV_TYPE_NUMBER_FIELD (sv_number_field_get_type())
G_DECLARE_FINAL_TYPE(SvNumberField, sv_number_field, SV, NUMBER_FIELD, GtkBox)

typedef enum {
    SV_EDIT_PREVIEW, /* a drag goes on */
    SV_EDIT_CANCEL,  /* it was given up */
    SV_EDIT_STEP,    /* one of a run of small changes */
    SV_EDIT_COMMIT,
} SvEditPhase;

/* `spec` outlives the field. With an `axis` from 0 to 2 the field shows its letter; with -1, the unit. */
SvNumberField *sv_number_field_new(const SvFieldSpec *spec, int axis);

double sv_number_field_get_value(SvNumberField *self);
void sv_number_field_set_value(SvNumberField *self, double value);

/* Unless this is called, an expression is worked out once, and the user is told so. */
void sv_number_field_keep_expressions(SvNumberField *self);

/* Shows what drives the value. `expression` may be NULL; it is the text while the field has the focus. */
void sv_number_field_set_driver(SvNumberField *self, const char *expression, bool has_keys, bool has_problem);

/* During "edited": what was typed, for sv_entry_define() and sv_entry_assign(); NULL for a drag or a step. */
const SvEntry *sv_number_field_get_entry(SvNumberField *self);

/* Applies what has been typed but not yet entered in whichever field of `widget`'s window has the focus. */
void sv_number_field_finish_typing(GtkWidget *widget);

/* Translated; empty for a plain number. */
const char *sv_quantity_unit(SvQuantity quantity);
