/* The page of a window that has no document yet: the examples and the recent files. */
#pragma once

#include <adwaita.h>

#define SV_TYPE_WELCOME (sv_welcome_get_type())
G_DECLARE_FINAL_TYPE(SvWelcome, sv_welcome, SV, WELCOME, AdwBin)
