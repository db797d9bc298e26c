/* The button, and its list, for what loading reported: errors, warnings, repairs and OpenSCAD's echoes. */
#pragma once

#include "app/documents/loader.h"

#include <adwaita.h>

#define SV_TYPE_MESSAGES (sv_messages_get_type())
G_DECLARE_FINAL_TYPE(SvMessages, sv_messages, SV, MESSAGES, AdwBin)

void sv_messages_follow(SvMessages *self, SvLoader *loader);
