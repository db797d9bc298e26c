/* The base of the inspector's sections. It follows the session, and turns a control's change into an edit. */
#pragma once

#include "app/inspector/number-field.h"
#include "app/session.h"

#define SV_TYPE_PANEL (sv_panel_get_type())
G_DECLARE_DERIVABLE_TYPE(SvPanel, sv_panel, SV, PANEL, GtkBox)

struct _SvPanelClass {
    GtkBoxClass parent_class;

    /* Shows the latest selected node, which is NULL when there is none. Returns whether the panel applies.
     * Changes that this makes to controls cause no edits. */
    bool (*present)(SvPanel *self, const SvNode *node);
};

void sv_panel_follow(SvPanel *self, SvSession *session);
SvSession *sv_panel_get_session(SvPanel *self);
double sv_panel_get_time(SvPanel *self);

typedef enum {
    SV_SCOPE_DOCUMENT, /* `change` is called once, with no node */
    SV_SCOPE_NODE,     /* the one that is shown */
    SV_SCOPE_SELECTION,
} SvScope;

typedef struct {
    const char *label; /* translated; of the undo entry */
    SvScope scope;
    SvEditPhase phase;
    GtkWidget *control; /* steps of the same control make one undo entry */

    /* Puts the control's value into the draft, or into its node. */
    void (*change)(SvPanel *self, GtkWidget *control, SvDocument *draft, SvNode *node);
} SvPanelEdit;

void sv_panel_edit(gpointer panel, const SvPanelEdit *edit);

/* The `change` for an SvFieldControl. */
void sv_panel_apply_field(SvPanel *self, GtkWidget *control, SvDocument *draft, SvNode *node);
