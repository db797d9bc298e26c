/* What the arguments after a command's name ask for. */
#pragma once

#include "output/picture-spec.h"

typedef enum {
    SV_COMMAND_RENDER = 1 << 0,
    SV_COMMAND_ANIMATE = 1 << 1,
    SV_COMMAND_EXPORT = 1 << 2,
    SV_COMMAND_INFO = 1 << 3,
    SV_COMMAND_BENCH = 1 << 4,
    SV_COMMAND_DOCTOR = 1 << 5, /* it reads no file */
} SvCommandSet;

/* An option that was not given leaves NULL, false, 0 or NAN, whichever it cannot be set to. */
typedef struct {
    SvCommandSet command;
    char *input, *output, *depth;
    char *parameter_file, *parameter_set, *openscad;
    GPtrArray *definitions; /* char *, ending in NULL */
    bool help, json, pairs, sheet, legend;

    SvPictureSpec
        spec; /* the defaults, with the size, samples, scale, grid, engine, time and rule as given */
    char *method;
    bool has_samples;

    char *view;
    bool has_eye, has_target, orthographic;
    SvViewpoint viewpoint; /* with `orthographic` and no height, the height is fitted */

    /* These replace the document's. */
    SvSections sections;
    bool no_sections, has_style, has_background;
    SvLook look;

    int frame_count; /* bench */
    char *varied;    /* bench: a parameter, and its first and last value */
    double varied_from, varied_to;
    bool has_range;              /* animate */
    int first_frame, last_frame; /* with has_range */
    double fps, turntable;
    double accuracy;
    GPtrArray *only; /* char *: export the nodes of these names */
    bool parts;
} SvOptions;

/* `arguments` follow the command's name, and end in NULL. Failures are SV_ERROR_USAGE. */
SvOptions *sv_options_parse(SvCommandSet command, char *const *arguments, GError **error);
void sv_options_free(SvOptions *options);

/* The command's options, a line or two for each. */
char *sv_options_describe(SvCommandSet command);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvOptions, sv_options_free)
