/* Reads a JSON file. */
#pragma once

#include <json-glib/json-glib.h>

/* Its value, for the caller to free. An error names the file. */
JsonNode *sv_json_file_read(const char *path, GError **error);
