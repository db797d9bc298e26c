/* Puts the large meshes that the canvas shows into strip order, on another thread, once its picture is at
 * rest. */
#pragma once

#include "app/viewport/canvas.h"

/* The builder lasts as long as the canvas. */
void sv_strip_builder_attach(SvCanvas *canvas);
