/* Brings other files into a session's tree. Files are read off the UI thread, and failures are shown. */
#pragma once

#include "app/documents/loader.h"

/* Adds the file's solid: a mesh, a drawing or a height map is linked, and any other model is copied in.
 * A drawing is extruded, unless it lands among flat shapes. */
void sv_link_import(SvLoader *loader, const char *path);

/* Points the selected mesh at another file, and with it every other leaf that misses the same file. */
void sv_link_replace(SvLoader *loader, const char *path);
