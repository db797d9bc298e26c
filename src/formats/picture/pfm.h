/* Writes grey portable float maps: a short header, then little-endian floats, bottom row first. */
#pragma once

#include <stdio.h>

void sv_pfm_write_header(FILE *stream, int width, int height);

/* `rows` has its top row first. Bands go from the bottom of the image up. */
void sv_pfm_write_band(FILE *stream, const float *rows, int width, int row_count);
