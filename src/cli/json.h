/* The JSON that commands print. */
#pragma once

#include "geometry/vector.h"

#include <json-glib/json-glib.h>

/* Each adds a member to the object that is open. */
void sv_json_add_integer(JsonBuilder *builder, const char *name, gint64 value);
void sv_json_add_number(JsonBuilder *builder, const char *name, double value);
void sv_json_add_string(JsonBuilder *builder, const char *name, const char *value);

/* With a NULL `name`, it goes into the array that is open. */
void sv_json_add_point(JsonBuilder *builder, const char *name, SvVec3 point);

/* `strings` holds char *, which need not be valid UTF-8. */
void sv_json_add_strings(JsonBuilder *builder, const char *name, const GPtrArray *strings);

/* Prints the finished value on standard output. */
void sv_json_print(JsonBuilder *builder);
