/* Says what the colours of an analysing style mean, above the list of what it finds. It hides in the others.
 */
#pragma once

#include "app/viewport/canvas.h"

GtkWidget *sv_legend_new(SvCanvas *canvas);
