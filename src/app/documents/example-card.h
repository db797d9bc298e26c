/* A button that opens an example, with a picture of it that is rendered off the UI thread. */
#pragma once

#include "formats/document/examples.h"

#include <gtk/gtk.h>

#define SV_TYPE_EXAMPLE_CARD (sv_example_card_get_type())
G_DECLARE_FINAL_TYPE(SvExampleCard, sv_example_card, SV, EXAMPLE_CARD, GtkButton)

GtkWidget *sv_example_card_new(const SvExample *example);
