/* A scene as the sum of products that OpenCSG needs, pruned by bounding boxes as OpenSCAD prunes it. */
#pragma once

#include "scene/scene.h"

typedef struct {
    uint32_t leaf;
    bool subtracted;
} SvFactor;

typedef struct {
    GArray *factors; /* SvFactor */
    SvBounds bounds;
} SvPreviewProduct;

/* An array that owns its SvPreviewProduct. */
GPtrArray *sv_products_new(const SvScene *scene);
