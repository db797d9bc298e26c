/* A small patch of a colour of shaders/palette.h. */
#pragma once

#include <gtk/gtk.h>
#include <stdint.h>

GtkWidget *sv_swatch_new(uint32_t rgb);
