/* A field in the sketch tool's bar, which shows and sets one dimension of the selected entities. */
#pragma once

#include "app/sketch/editor.h"

#define SV_TYPE_DIMENSION_FIELD (sv_dimension_field_get_type())
G_DECLARE_FINAL_TYPE(SvDimensionField, sv_dimension_field, SV, DIMENSION_FIELD, GtkBox)

/* It follows the editor, and shows while what was selected last can have that dimension. */
SvDimensionField *sv_dimension_field_new(SvSketchEditor *editor, SvSketchDimension dimension);
