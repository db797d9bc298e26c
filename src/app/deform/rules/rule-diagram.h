/* A small picture of what a step rule does. All rules show the same step, so that they can be compared. */
#pragma once

#include "model/steps/step.h"

#include <gtk/gtk.h>

#define SV_TYPE_RULE_DIAGRAM (sv_rule_diagram_get_type())
G_DECLARE_FINAL_TYPE(SvRuleDiagram, sv_rule_diagram, SV, RULE_DIAGRAM, GtkDrawingArea)

void sv_rule_diagram_set_rule(SvRuleDiagram *self, SvStepRule rule);
