/* Reads a JSON file. */
#pragma once

#include <json-glib/json-glib.h>

/* Its object or array, for the caller to free. An error names the file. */
JsonNode *sv_json_file_read(const char *path, GError **error);

/* The same for contents that are in memory, in any encoding that sv_text_decode() takes. */
JsonNode *sv_json_parse(GBytes *bytes, const char *path, GError **error);
