/* The inspector's section for the document itself, shown when nothing is selected. */
#pragma once

#include "app/inspector/panel.h"

#define SV_TYPE_DOCUMENT_PANEL (sv_document_panel_get_type())
G_DECLARE_FINAL_TYPE(SvDocumentPanel, sv_document_panel, SV, DOCUMENT_PANEL, SvPanel)
