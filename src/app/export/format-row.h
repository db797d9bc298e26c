/* A combo row that chooses among file formats. */
#pragma once

#include "formats/format.h"

#include <adwaita.h>

/* Lists the set's names, so that the selected row is an index for sv_format_at(). The list is the row's. */
GtkStringList *sv_format_row_fill(AdwComboRow *row, SvFormatSet set);
