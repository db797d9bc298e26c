/* The figures and the pairs of the coplanarity or the interference style. They are worked out on another
 * thread whenever the picture comes to rest in that style. Choosing a pair selects it. */
#pragma once

#include "app/viewport/canvas.h"

#define SV_TYPE_FINDINGS_PANEL (sv_findings_panel_get_type())
G_DECLARE_FINAL_TYPE(SvFindingsPanel, sv_findings_panel, SV, FINDINGS_PANEL, GtkBox)

GtkWidget *sv_findings_panel_new(SvCanvas *canvas, SvStyle style);
