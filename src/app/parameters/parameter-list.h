/* The parameters that a model offers, and the values that the user has given them. It knows nothing of where
 * they come from: their owner declares them, and applies the values.
 *
 * Signals, with no arguments: "retiring" before the parameters themselves are replaced, "declared" after
 * that, and "changed" when a value changes. */
#pragma once

#include "language/parameter.h"

#include <glib-object.h>

#define SV_TYPE_PARAMETER_LIST (sv_parameter_list_get_type())
G_DECLARE_FINAL_TYPE(SvParameterList, sv_parameter_list, SV, PARAMETER_LIST, GObject)

SvParameterList *sv_parameter_list_new(void);

/* Keeps a reference to the array of SvParameter, unless it declares what is there already. The user's values
 * stay wherever a parameter of that name can still have them. */
void sv_parameter_list_declare(SvParameterList *self, GPtrArray *parameters);

/* Whether two parameters take the same controls, whatever their values. */
bool sv_parameters_look_alike(const SvParameter *a, const SvParameter *b);

/* Forgets the parameters and their values. */
void sv_parameter_list_clear(SvParameterList *self);

/* The parameters are borrowed until "retiring" has been emitted. */
size_t sv_parameter_list_count(SvParameterList *self);
const SvParameter *sv_parameter_list_at(SvParameterList *self, size_t index);

/* The user's value, or else the parameter's initial one. Borrowed until the next change. */
const SvSetting *sv_parameter_list_get(SvParameterList *self, const SvParameter *parameter);

/* With `continues`, it is undone together with the change before it. */
void sv_parameter_list_set(SvParameterList *self, const SvParameter *parameter, const SvSetting *value,
                           bool continues);

/* Gives every parameter the value that `find` fills in, or its initial one where that returns false. It is
 * one change. */
typedef bool (*SvSettingFinder)(const SvParameter *parameter, SvSetting *value, gconstpointer data);
void sv_parameter_list_set_all(SvParameterList *self, SvSettingFinder find, gconstpointer data);
void sv_parameter_list_reset(SvParameterList *self);

/* Whether a parameter, or with NULL any, differs from its initial value. */
bool sv_parameter_list_is_changed(SvParameterList *self, const SvParameter *parameter);

/* Through the values that it has had. */
bool sv_parameter_list_can_undo(SvParameterList *self);
bool sv_parameter_list_can_redo(SvParameterList *self);
void sv_parameter_list_undo(SvParameterList *self);
void sv_parameter_list_redo(SvParameterList *self);
void sv_parameter_list_forget_undone(SvParameterList *self);

/* Makes the present values the first that it has had. */
void sv_parameter_list_forget_past(SvParameterList *self);
