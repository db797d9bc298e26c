/* The key to the colours of an analysis style, on a card in a picture's bottom right corner. */
#pragma once

#include "render/picture.h"

typedef struct SvLegendCard SvLegendCard;

/* NULL for a style whose colours are the model's own. */
SvLegendCard *sv_legend_card_new(const SvPicture *picture);
void sv_legend_card_free(SvLegendCard *legend);

/* Lays the card over those of its rows that are among `row_count` whole rows from `first_row`. */
void sv_legend_card_paint(const SvLegendCard *legend, int first_row, int row_count, SvPixel *pixels);
