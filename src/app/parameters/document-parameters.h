/* Shows the document's own parameters, with a line in which to add one. */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

#define SV_TYPE_DOCUMENT_PARAMETERS (sv_document_parameters_get_type())
G_DECLARE_FINAL_TYPE(SvDocumentParameters, sv_document_parameters, SV, DOCUMENT_PARAMETERS, GtkBox)

GtkWidget *sv_document_parameters_new(SvSession *session);
