/* Puts the large meshes that the stage shows into strip order, on another thread, once its picture is at
 * rest. */
#pragma once

#include "app/viewport/stage.h"

/* The builder lasts as long as the stage. */
void sv_strip_builder_attach(SvStage *stage);
