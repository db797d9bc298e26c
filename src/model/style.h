/* The table of styles. Menus, help, documents, legends and the engines all read it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    SV_STYLE_SHADED,
    SV_STYLE_EDGES,
    SV_STYLE_DRAWING,
    SV_STYLE_HIDDEN_LINES,
    SV_STYLE_XRAY,
    SV_STYLE_WIREFRAME,
    SV_STYLE_COPLANARITY,
    SV_STYLE_INTERFERENCE,
    SV_STYLE_WINDING,
    SV_STYLE_SLICES,
    SV_STYLE_RAW,
    SV_STYLE_COUNT,
} SvStyle;

/* The sections of the Style menu. */
typedef enum {
    SV_STYLE_GROUP_SURFACE,
    SV_STYLE_GROUP_SEE_THROUGH,
    SV_STYLE_GROUP_ANALYSIS,
    SV_STYLE_GROUP_COUNT,
} SvStyleGroup;

/* What a style lists beside its picture; scene/findings.h finds them. */
typedef enum {
    SV_STYLE_LISTS_NOTHING,
    SV_STYLE_LISTS_FLUSH_PAIRS, /* with the figures of render/coplanarity.h */
    SV_STYLE_LISTS_INTERFERENCE,
} SvStyleFindings;

/* Colours are sRGB, as 0xRRGGBB. */
typedef struct {
    uint32_t colour;
    const char *meaning;
} SvLegendKey;

/* What the colours of a style mean: a list of keys, or a scale of whole numbers. Its words are untranslated.
 */
typedef struct {
    const char *title; /* NULL for a style with no legend */
    const char *note;  /* may be NULL */

    const SvLegendKey *keys;
    size_t key_count;

    uint32_t (*scale_colour)(int value); /* NULL without a scale */
    int least, most;
} SvLegend;

typedef struct {
    const char *name;  /* in documents and on the command line */
    const char *title; /* untranslated */
    SvStyleGroup group;

    /* What the walk paints for an opaque scene: one of the SV_MODE_ numbers of shaders/walk-types.h. */
    int mode;

    bool shows_surface; /* a pixel has the nearest surface's own colour, which occlusion may darken */
    bool is_drawing;    /* black lines on white */
    bool has_lines;
    bool has_hidden_lines;
    bool shows_all_faces; /* a leaf matters even where the tree trims it away */
    bool is_untrimmed;    /* what is seen, and so what is picked, is the leaves' whole surfaces */

    SvLegend legend;
    SvStyleFindings findings;
} SvStyleInfo;

const SvStyleInfo *sv_style_info(SvStyle style);
bool sv_style_parse(const char *name, SvStyle *style);

/* The text for a number on a legend's scale, whose ends also stand for all that lies beyond them. `gap` goes
 * between the sign for that and the number. Free it with g_free(). */
char *sv_legend_scale_label(const SvLegend *legend, int value, const char *gap);
