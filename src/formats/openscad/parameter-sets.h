/* Named sets of values for a model's parameters, in the JSON of OpenSCAD's Customizer. */
#pragma once

#include "language/parameter.h"

/* Sets keep their order, and the values of parameters that the model no longer has. */
typedef struct SvParameterSets SvParameterSets;

SvParameterSets *sv_parameter_sets_new(void);
void sv_parameter_sets_free(SvParameterSets *sets);

/* Both block. Writing is atomic. */
SvParameterSets *sv_parameter_sets_read(const char *path, GError **error);
bool sv_parameter_sets_write(const SvParameterSets *sets, const char *path, GError **error);

/* Where OpenSCAD keeps a model's sets: beside it, with the suffix .json. */
char *sv_parameter_sets_path(const char *model_path);

GStrv sv_parameter_sets_names(const SvParameterSets *sets);

bool sv_parameter_sets_has(const SvParameterSets *sets, const char *set, const char *name);

/* False when the set has no value for the parameter, or one of another kind. The caller clears `value`. */
bool sv_parameter_sets_get(const SvParameterSets *sets, const char *set, const SvParameter *parameter,
                           SvSetting *value);

/* Makes the set if there is none. */
void sv_parameter_sets_put(SvParameterSets *sets, const char *set, const char *name, const SvSetting *value);
void sv_parameter_sets_remove(SvParameterSets *sets, const char *set);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvParameterSets, sv_parameter_sets_free)
