/* Shows an OpenSCAD source, read-only and coloured, with one line marked. It reads the file off the UI
 * thread, and again whenever it changes, and then emits "file-changed". */
#pragma once

#include <gtksourceview/gtksource.h>

#define SV_TYPE_SOURCE_VIEW (sv_source_view_get_type())
G_DECLARE_FINAL_TYPE(SvSourceView, sv_source_view, SV, SOURCE_VIEW, GtkSourceView)

/* Lines count from 1, and 0 marks none. A NULL `path` shows nothing. */
void sv_source_view_show(SvSourceView *self, const char *path, unsigned line);
