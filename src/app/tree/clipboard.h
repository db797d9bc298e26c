/* Nodes on the clipboard. Within the program they stay nodes, and share their meshes; another program gets
 * the text of a document, which is made only when it asks. */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

void sv_clipboard_copy(GdkClipboard *clipboard, SvSession *session);
void sv_clipboard_paste(GdkClipboard *clipboard, SvSession *session);
