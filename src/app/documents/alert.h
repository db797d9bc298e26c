/* Message dialogs. Their text is plain, never markup. */
#pragma once

#include <adwaita.h>

/* Reports a failure. */
void sv_alert(GtkWindow *parent, const char *heading, const char *body);

typedef struct {
    const char *heading, *body;
    const char *cancel;  /* the labels of the responses "cancel", "destroy" and "proceed" */
    const char *destroy; /* this one and the next may be NULL */
    const char *proceed;
} SvQuestion;

/* Shows a question, and returns the dialog so that the caller can connect to "response". */
AdwMessageDialog *sv_ask(GtkWindow *parent, const SvQuestion *question);
