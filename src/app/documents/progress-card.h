/* Shows how far the reading of a file has come, with a button to cancel. Quick jobs never show. */
#pragma once

#include "app/documents/loader.h"

#include <adwaita.h>

#define SV_TYPE_PROGRESS_CARD (sv_progress_card_get_type())
G_DECLARE_FINAL_TYPE(SvProgressCard, sv_progress_card, SV, PROGRESS_CARD, AdwBin)

void sv_progress_card_follow(SvProgressCard *self, SvLoader *loader);
