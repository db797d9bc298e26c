/* Adds a morph to another mesh file as a step of a leaf. */
#pragma once

#include "app/session.h"

/* Reads on another thread, and then commits the step at the session's time, or says why it cannot. */
void sv_morph_import(SvSession *session, SvNodeId leaf, const char *path);
