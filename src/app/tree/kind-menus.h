/* The menus, buttons and keys that add nodes and wrap them in groups, all made from the table of kinds. */
#pragma once

#include <gtk/gtk.h>

/* Each puts its sections before those that `menu` has. */
void sv_kind_menus_fill_add(GMenu *menu);
void sv_kind_menus_fill_combine(GMenu *menu);

/* Each puts its buttons before those that `row` has. */
void sv_kind_palette_fill_solids(GtkBox *row);
void sv_kind_palette_fill_combine(GtkBox *row);
void sv_kind_palette_fill_modify(GtkBox *row);
void sv_kind_palette_fill_flats(GtkBox *row);
