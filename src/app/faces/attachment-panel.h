/* The inspector's section for a node that is on a face. */
#pragma once

#include "app/inspector/panel.h"

#define SV_TYPE_ATTACHMENT_PANEL (sv_attachment_panel_get_type())
G_DECLARE_FINAL_TYPE(SvAttachmentPanel, sv_attachment_panel, SV, ATTACHMENT_PANEL, SvPanel)
