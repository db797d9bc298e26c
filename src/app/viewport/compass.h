/* Shows which way the axes point. A click on an axis looks along it, and a drag orbits. */
#pragma once

#include "app/viewport/navigator.h"

#define SV_TYPE_COMPASS (sv_compass_get_type())
G_DECLARE_FINAL_TYPE(SvCompass, sv_compass, SV, COMPASS, GtkWidget)

GtkWidget *sv_compass_new(SvCanvas *canvas, SvNavigator *navigator);
