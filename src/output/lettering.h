/* Words in pictures. */
#pragma once

#include <pango/pangocairo.h>

/* An empty layout whose letters are `size` pixels tall. It has fonts of its own, so any thread may use it. */
PangoLayout *sv_lettering_new(double size);
