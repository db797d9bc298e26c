/* A bar that offers other units when a mesh file that was just opened or imported has an implausible size.
 * Taking one scales the mesh's node, so a linked file stays as it is. */
#pragma once

#include "app/documents/loader.h"

#include <adwaita.h>

#define SV_TYPE_UNIT_OFFER (sv_unit_offer_get_type())
G_DECLARE_FINAL_TYPE(SvUnitOffer, sv_unit_offer, SV, UNIT_OFFER, GtkBox)

GtkWidget *sv_unit_offer_new(SvLoader *loader);
