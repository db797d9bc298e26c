/* The files that are compiled into the program. The resources are static: do not unref them. */
#pragma once

#include <gio/gio.h>

#define SV_APPLICATION_ID "org.selvage.Selvage"
#define SV_RESOURCE_ROOT "/org/selvage/Selvage"

GResource *sv_shaders_get_resource(void); /* shaders/, under SV_RESOURCE_ROOT "/shaders" */
GResource *sv_models_get_resource(void);  /* models/, under SV_RESOURCE_ROOT "/models" */
GResource *sv_ui_get_resource(void);      /* ui/, under SV_RESOURCE_ROOT; linked with the application only */
