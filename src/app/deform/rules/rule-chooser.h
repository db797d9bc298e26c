/* Explains the step rules where they are chosen, each in a line and a small picture. */
#pragma once

#include <gtk/gtk.h>

/* `rules` lists sv_step_rule_labels. Its list gets the explanations, and the widget that is returned shows
 * that of the chosen rule. */
GtkWidget *sv_rule_chooser_explain(GtkDropDown *rules);
