/* A labelled number, or a labelled vector. It passes on its fields' "edited" (SvEditPhase). */
#pragma once

#include "app/inspector/number-field.h"
#include "geometry/vector.h"

#define SV_TYPE_FIELD_ROW (sv_field_row_get_type())
G_DECLARE_FINAL_TYPE(SvFieldRow, sv_field_row, SV, FIELD_ROW, GtkBox)

/* `spec` outlives the row. `count` is from 1 to 3. */
SvFieldRow *sv_field_row_new(const SvFieldSpec *spec, int count);

SvNumberField *sv_field_row_get_field(SvFieldRow *self, int index);

/* Puts it in the line of the label. */
void sv_field_row_add_button(SvFieldRow *self, GtkWidget *button);

/* A single number is x. */
SvVec3 sv_field_row_get_value(SvFieldRow *self);
void sv_field_row_set_value(SvFieldRow *self, SvVec3 value);
