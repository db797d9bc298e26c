/* Says a document's parameters and expressions in OpenSCAD, whose language they are in already. An expression
 * that has a problem is passed over, since the document shows its last good value. */
#pragma once

#include "model/parameters/property.h"
#include "model/parameters/table.h"

/* Appends an assignment for each parameter: plain ones as the Customizer's variables, and then the others. */
void sv_scad_write_variables(const SvParameterTable *table, GString *text);

/* Appends a line comment. Without control characters, nothing in it can become code. */
void sv_scad_write_comment(const char *words, GString *text);

/* The numbers of a field, with expressions for those that have them. NULL when none has. */
char *sv_scad_field_expression(const SvNode *node, const SvField *field, SvVec3 numbers);

/* A pattern for sv_shape_fill_in(), with the node's expressions in the place of their fields, and with other
 * names for its loops where parameters have theirs. */
char *sv_scad_drive_pattern(const SvNode *node, const char *pattern, const SvParameterTable *table);

/* Appends `expression`, in parentheses unless `text` ends and `rest` begins as around an argument. */
void sv_scad_append_operand(GString *text, const char *expression, const char *rest);

typedef struct {
    char *condition;
    SvNode *node;    /* as it is then; NULL when it is hidden */
    bool is_present; /* the condition holds now */
} SvScadCase;

/* Where an expression chooses between statements, the cases (SvScadCase) of the first such choice, in none of
 * which the node has that expression; otherwise NULL. `pattern` is the node's own, or NULL for a mesh. */
GArray *sv_scad_list_cases(const SvNode *node, const char *pattern);

/* Whether any expression is in syntax that OpenSCAD 2021.01 lacks. */
bool sv_scad_needs_newer(const SvDocument *document);
