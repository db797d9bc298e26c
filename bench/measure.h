/* What the benchmarks of frames share: the scenes, and timing an orbit at 1280x720. A failure ends the
 * program.
 *
 * The environment narrows a run: SCENES and ENGINES are lists of names, FRAMES is the number of frames in an
 * orbit, and ROUNDS is how often the contenders take turns, of which the best round counts. */
#pragma once

#include "render/picture.h"

enum {
    SV_BENCH_WIDTH = 1280,
    SV_BENCH_HEIGHT = 720,
};

typedef struct {
    char *name, *path;
    SvViewpoint viewpoint;
} SvBenchScene;

/* The chosen scenes of bench/scenes, as an array of SvBenchScene that owns their strings. */
GArray *sv_bench_scenes(void);

/* The path of another prepared file, or of one in models/, or NULL if it is missing or SCENES leaves it out.
 */
char *sv_bench_find_file(const char *name);

bool sv_bench_wants_engine(SvEngineKind kind);
int sv_bench_rounds(void);
int sv_bench_frames(void);

typedef struct {
    double milliseconds;      /* the median frame */
    double megabytes;         /* the process's peak resident memory */
    double seconds;           /* from its start to its end */
    double processor_seconds; /* of all its threads */
    double wrong_share;       /* of the covered pixels; only OpenCSG reports it */

    /* Only the window reports these. */
    double frames_per_second;
    int width, height;
} SvMeasurement;

/* Runs a program for its seconds and megabytes. `text` gets what it printed, to be freed with g_free(). */
SvMeasurement sv_bench_process(const char *const *argv, char **text);

/* The same for a program that prints a JSON object, as `selvage bench` does. */
SvMeasurement sv_bench_run(const char *const *argv);

/* Each runs a process of its own: `selvage bench`, or bench/opencsg/preview, which also saves a picture. */
SvMeasurement sv_bench_selvage(const SvBenchScene *scene, SvEngineKind kind);
SvMeasurement sv_bench_opencsg(const SvBenchScene *scene, const char *picture_path);

/* In milliseconds. */
typedef struct {
    double orbit, drag;
} SvDragCost;

/* A frame of `selvage bench` in which the camera moves, and one in which a parameter does: "NAME=FROM:TO". */
SvDragCost sv_bench_drag(const char *path, const char *variation);

/* Turns the model once in the real window, which frames it by itself. */
SvMeasurement sv_bench_window(const SvBenchScene *scene);

/* Keeps the better time and the worse memory. `best` starts as zeros. */
void sv_measurement_keep(SvMeasurement *best, SvMeasurement latest);

/* Draws one frame of an orbit. */
typedef void (*SvFrameFunc)(const SvViewpoint *viewpoint, gpointer drawer);

/* The median time of a frame, in milliseconds, over one turn after a frame to warm up. */
double sv_bench_orbit(const SvViewpoint *start, SvFrameFunc draw, gpointer drawer);

/* A painter, and what it paints on. */
typedef struct {
    SvPainter *painter;
    SvPicture picture; /* at first plainly shaded, with one sample and no scene */
    SvPixel *pixels;
} SvBenchPainter;

SvBenchPainter sv_bench_painter_new(const SvEngineParams *params);
void sv_bench_painter_clear(SvBenchPainter *bench);

/* An SvFrameFunc whose drawer is an SvBenchPainter. */
void sv_bench_painter_paint(const SvViewpoint *viewpoint, gpointer bench);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvBenchPainter, sv_bench_painter_clear)

/* The median time of a frame for a scene on an engine. */
double sv_bench_engine(const SvScene *scene, const SvViewpoint *start, const SvEngineParams *params);

/* The same for two ways to set up an engine, which take turns in this process. */
void sv_bench_compare(const SvScene *scene, const SvViewpoint *start, const SvEngineParams params[2],
                      double milliseconds[2]);

SvScene *sv_bench_load(const char *path);

/* Ends the program with the error's message, if there is an error. */
void sv_bench_check(const GError *error);
