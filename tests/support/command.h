/* Runs the real program in the scratch folder, with no display, and reads back what it wrote. Each function
 * fails the running test at a fault. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    int status;
    char *output, *messages; /* standard output and standard error */
} SvOutcome;

/* The arguments are split as a shell would split them. The program must exit with `status`. */
SvOutcome *sv_command_run(int status, const char *format, ...) G_GNUC_PRINTF(2, 3);
void sv_outcome_free(SvOutcome *outcome);

/* The same for a command that must succeed, and whose text does not matter. */
#define sv_command_succeed(...) sv_outcome_free(sv_command_run(0, __VA_ARGS__))

/* The two halves of a run. `setup`, which may be NULL, is called in the new process. */
GSubprocess *sv_command_start(const char *arguments, GSpawnChildSetupFunc setup);
SvOutcome *sv_command_finish(GSubprocess *process, int status);

/* These name files of the scratch folder. */
void sv_scratch_write(const char *name, const char *text);
GBytes *sv_scratch_read(const char *name);
bool sv_scratch_same(const char *first, const char *second);
bool sv_scratch_has(const char *name);

/* The sorted names in a folder, hidden ones too, with a space after each. */
char *sv_scratch_list(const char *folder);

/* Returns once a folder has so many entries, as when a job has opened its scratch file there. */
void sv_scratch_wait_for_entries(const char *folder, unsigned count);

/* Not premultiplied. */
typedef struct {
    int width, height;
    uint8_t (*pixels)[4];
} SvTestImage;

SvTestImage *sv_scratch_read_png(const char *name);
void sv_test_image_free(SvTestImage *image);

/* As 0xRRGGBBAA. */
uint32_t sv_test_image_at(const SvTestImage *image, int x, int y);

/* What ffprobe finds in a picture or a film: "codec,width,height,frames". */
char *sv_scratch_probe(const char *name);

/* The same for other entries of the stream, which come in ffprobe's own order. */
char *sv_scratch_probe_entries(const char *name, const char *entries);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvOutcome, sv_outcome_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvTestImage, sv_test_image_free)
