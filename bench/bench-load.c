/* The first picture of a binary STL of a million triangles, and of ten million, by the real program. */
#include "geometry/shapes/primitives.h"

#include <glib/gstdio.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>

enum {
    ROUNDS = 3,
    HEADER_BYTES = 80,
};

typedef struct {
    double seconds, processor_seconds, megabytes;
} Cost;

static void require(bool condition, const char *what)
{
    if (condition)
        return;
    g_printerr("bench-load: cannot %s\n", what);
    exit(EXIT_FAILURE);
}

static void write_word(FILE *file, const void *word)
{
    uint32_t bits;
    memcpy(&bits, word, sizeof bits);
    bits = GUINT32_TO_LE(bits);
    fwrite(&bits, sizeof bits, 1, file);
}

static void write_torus(const char *path, int sides, int tube_sides)
{
    static const char zeros[HEADER_BYTES] = {0};
    g_autoptr(SvMesh) mesh = sv_mesh_new_torus(30, 12, sides, tube_sides);
    FILE *file = fopen(path, "wb");
    require(file, "create the STL");
    fwrite(zeros, HEADER_BYTES, 1, file);
    write_word(file, &(uint32_t){mesh->triangle_count});
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        fwrite(zeros, sizeof(float), 3, file);
        for (int k = 0; k < 9; k++)
            write_word(file, &(float){(float)mesh->vertices[mesh->triangles[i].corner[k / 3]].at[k % 3]});
        fwrite(zeros, sizeof(uint16_t), 1, file);
    }
    require(!ferror(file) && fclose(file) == 0, "write the STL");
}

static double to_seconds(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / G_USEC_PER_SEC;
}

static Cost render(const char *path, const char *picture)
{
    const char *argv[] = {g_getenv("SELVAGE"), "render",   path,  "-o", picture, "--size",
                          "1280x720",          "--engine", "cpu", NULL};
    const gint64 begun = g_get_monotonic_time();
    GPid child;
    require(argv[0] &&
                g_spawn_async(NULL, (char **)argv, NULL, G_SPAWN_DO_NOT_REAP_CHILD, NULL, NULL, &child, NULL),
            "start $SELVAGE");
    int status;
    struct rusage usage;
    require(wait4(child, &status, 0, &usage) == child && status == 0, "render the STL");
    return (Cost){(double)(g_get_monotonic_time() - begun) / G_USEC_PER_SEC,
                  to_seconds(usage.ru_utime) + to_seconds(usage.ru_stime), (double)usage.ru_maxrss * 1024e-6};
}

int main(void)
{
    static const int sides[][2] = {{1000, 500}, {4000, 1250}};
    g_autofree char *folder = g_dir_make_tmp("selvage-bench-XXXXXX", NULL);
    require(folder, "make a scratch folder");
    g_autofree char *path = g_build_filename(folder, "torus.stl", NULL);
    g_autofree char *picture = g_build_filename(folder, "torus.png", NULL);

    printf("%9s | %7s %8s | %11s %8s | %7s %8s\n", "triangles", "seconds", "of first", "processor s",
           "of first", "peak MB", "of first");
    Cost best[G_N_ELEMENTS(sides)];
    for (size_t i = 0; i < G_N_ELEMENTS(sides); i++) {
        write_torus(path, sides[i][0], sides[i][1]);
        for (int round = 0; round < ROUNDS; round++) {
            const Cost cost = render(path, picture);
            if (round == 0 || cost.seconds < best[i].seconds)
                best[i] = cost;
        }
        printf("%9d | %7.2f %7.1fx | %11.2f %7.1fx | %7.0f %7.1fx\n", 2 * sides[i][0] * sides[i][1],
               best[i].seconds, best[i].seconds / best[0].seconds, best[i].processor_seconds,
               best[i].processor_seconds / best[0].processor_seconds, best[i].megabytes,
               best[i].megabytes / best[0].megabytes);
        fflush(stdout);
    }
    g_unlink(path);
    g_unlink(picture);
    g_rmdir(folder);
    return 0;
}
