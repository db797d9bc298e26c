#include "app/export/format-row.h"

GtkStringList *sv_format_row_fill(AdwComboRow *row, SvFormatSet set)
{
    g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
    for (size_t i = 0; sv_format_at(set, i); i++)
        gtk_string_list_append(names, sv_format_at(set, i)->name);
    adw_combo_row_set_model(row, G_LIST_MODEL(names));
    return names;
}
