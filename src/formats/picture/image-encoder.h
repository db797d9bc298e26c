/* What formats/picture/image-file.c needs of each picture format. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct SvImageEncoder SvImageEncoder;

/* An implementation starts its own struct with this one. A function that returns false has left the cause in
 * `message`, and only `free` may follow it. */
struct SvImageEncoder {
    bool (*start)(SvImageEncoder *encoder, FILE *stream, int width, int height, bool alpha);
    bool (*add_row)(SvImageEncoder *encoder, uint8_t *row); /* three bytes a pixel, or four with alpha */
    bool (*finish)(SvImageEncoder *encoder);
    void (*free)(SvImageEncoder *encoder);
    bool keeps_alpha;
    char message[200];
};

SvImageEncoder *sv_png_encoder_new(void);
SvImageEncoder *sv_jpeg_encoder_new(void);
