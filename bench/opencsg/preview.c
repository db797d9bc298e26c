/* preview SCENE OUT.png: times OpenCSG on a benchmark scene, drawn as OpenSCAD's preview draws it.
 *
 * It gets every advantage that a program could give it: static vertex buffers in world space, a bounding box
 * for each primitive, pruned products, a tight depth range, and no read-back within the timing. */
#include "bench/measure.h"
#include "bench/opencsg/binding.h"
#include "bench/opencsg/products.h"
#include "formats/picture/image-file.h"

#include <epoxy/egl.h>
#include <epoxy/gl.h>
#include <stdio.h>
#include <string.h>

/* A pixel is wrong when its depth is out by this share of the scene's diagonal. */
#define DEPTH_TOLERANCE 0.005

enum {
    WIDTH = SV_BENCH_WIDTH,
    HEIGHT = SV_BENCH_HEIGHT,
    CONCAVE_CONVEXITY = 4, /* the least that the scenes ask for; more would be slower */
};

typedef struct {
    GLuint positions, normals, indices;
    GLsizei index_count;
    SvBounds bounds;
    bool convex;
} Shape;

typedef struct {
    SvScene *scene;
    GPtrArray *products;
    Shape *shapes; /* for each leaf */
    SvCamera camera;
    double near, far;
} Preview;

static bool open_context(void)
{
    static const EGLint wanted[] = {EGL_SURFACE_TYPE,
                                    EGL_PBUFFER_BIT,
                                    EGL_RENDERABLE_TYPE,
                                    EGL_OPENGL_BIT,
                                    EGL_RED_SIZE,
                                    8,
                                    EGL_ALPHA_SIZE,
                                    8,
                                    EGL_DEPTH_SIZE,
                                    24,
                                    EGL_STENCIL_SIZE,
                                    8,
                                    EGL_NONE};
    static const EGLint size[] = {EGL_WIDTH, WIDTH, EGL_HEIGHT, HEIGHT, EGL_NONE};

    EGLDisplay display = eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    EGLConfig config;
    EGLint count = 0;
    if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API) ||
        !eglChooseConfig(display, wanted, &config, 1, &count) || count == 0)
        return false;
    EGLSurface surface = eglCreatePbufferSurface(display, config, size);
    return eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, EGL_NO_CONTEXT, NULL));
}

static GLuint new_buffer(GLenum target, const void *data, size_t size)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, (GLsizeiptr)size, data, GL_STATIC_DRAW);
    glBindBuffer(target, 0);
    return buffer;
}

/* Vertices are shared, which is the fastest way to draw, at the price of rounded-looking edges. */
static Shape new_shape(const SvLeaf *leaf)
{
    const SvSurface *surface = leaf->surface;
    g_autoptr(SvMesh) mesh = sv_mesh_copy(&(SvMesh){.vertices = surface->vertices,
                                                    .triangles = surface->triangles,
                                                    .vertex_count = surface->vertex_count,
                                                    .triangle_count = surface->triangle_count});
    sv_mesh_transform(mesh, &leaf->to_world);
    const size_t count = 3 * mesh->vertex_count;
    g_autofree float *positions = g_new(float, count), *normals = g_new0(float, count);
    for (size_t i = 0; i < count; i++)
        positions[i] = (float)mesh->vertices[i / 3].at[i % 3];
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const SvVec3 normal = sv_mesh_triangle_normal(mesh, i);
        for (int k = 0; k < 9; k++)
            normals[3 * mesh->triangles[i].corner[k / 3] + k % 3] += (float)normal.at[k % 3];
    }
    return (Shape){
        new_buffer(GL_ARRAY_BUFFER, positions, count * sizeof(float)),
        new_buffer(GL_ARRAY_BUFFER, normals, count * sizeof(float)),
        new_buffer(GL_ELEMENT_ARRAY_BUFFER, mesh->triangles, mesh->triangle_count * sizeof(SvTriangle)),
        (GLsizei)(3 * mesh->triangle_count),
        sv_mesh_bounds(mesh),
        surface->polytope != NULL};
}

/* OpenCSG draws from client memory in between, so no buffer may stay bound. */
static void draw_shape(const void *data)
{
    const Shape *shape = data;
    glBindBuffer(GL_ARRAY_BUFFER, shape->positions);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, shape->indices);
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(3, GL_FLOAT, 0, NULL);
    glDrawElements(GL_TRIANGLES, shape->index_count, GL_UNSIGNED_INT, NULL);
    glDisableClientState(GL_VERTEX_ARRAY);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 0);
    glBindBuffer(GL_ARRAY_BUFFER, 0);
}

static void shade_shape(const Shape *shape, bool subtracted)
{
    glCullFace(subtracted ? GL_FRONT : GL_BACK);
    glMaterialfv(GL_FRONT_AND_BACK, GL_AMBIENT_AND_DIFFUSE,
                 subtracted ? (float[]){0.62f, 0.8f, 0.32f, 1} : (float[]){0.98f, 0.84f, 0.17f, 1});
    glBindBuffer(GL_ARRAY_BUFFER, shape->normals);
    glEnableClientState(GL_NORMAL_ARRAY);
    glNormalPointer(GL_FLOAT, 0, NULL);
    draw_shape(shape);
    glDisableClientState(GL_NORMAL_ARRAY);
}

static void set_camera(Preview *preview, const SvViewpoint *viewpoint)
{
    SvBounds all = sv_bounds_empty();
    for (size_t i = 0; i < preview->scene->leaf_count; i++)
        all = sv_bounds_unite(all, preview->shapes[i].bounds);
    const double middle = sv_vec3_distance(viewpoint->eye, sv_bounds_centre(all));
    const SvCamera camera = preview->camera = sv_camera_new(viewpoint, WIDTH, HEIGHT, all);
    preview->near = fmax(middle - 0.6 * sv_bounds_diagonal(all), 0.01 * middle);
    preview->far = middle + 0.6 * sv_bounds_diagonal(all);

    const double half = sv_camera_pixel_size_at(&camera, preview->near) / 2;
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glFrustum(-half * WIDTH, half * WIDTH, -half * HEIGHT, half * HEIGHT, preview->near, preview->far);

    const SvVec3 axes[3] = {camera.right, camera.up, sv_vec3_scale(camera.forward, -1)};
    double matrix[16] = {[15] = 1};
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++)
            matrix[4 * column + row] = axes[row].at[column];
        matrix[12 + row] = -sv_vec3_dot(axes[row], viewpoint->eye);
    }
    glMatrixMode(GL_MODELVIEW);
    glLoadMatrixd(matrix);
}

static SvOpenCsgPrimitive describe(const Preview *preview, SvFactor factor)
{
    const Shape *shape = &preview->shapes[factor.leaf];
    const double near = preview->near, far = preview->far;
    SvBounds box = sv_bounds_empty();
    for (int corner = 0; corner < 8; corner++) {
        SvVec3 p = {0};
        sv_camera_project(&preview->camera, sv_bounds_corner(shape->bounds, corner), &p);
        box = sv_bounds_add(box, sv_vec3(2 * p.x / WIDTH - 1, 1 - 2 * p.y / HEIGHT,
                                         (far + near - 2 * far * near / p.z) / (far - near)));
    }
    return (SvOpenCsgPrimitive){factor.subtracted,
                                shape->convex ? 1 : CONCAVE_CONVEXITY,
                                {(float)box.min.x, (float)box.min.y, (float)box.min.z},
                                {(float)box.max.x, (float)box.max.y, (float)box.max.z},
                                draw_shape,
                                shape};
}

static void draw_product(const Preview *preview, const GArray *factors)
{
    g_autofree SvOpenCsgPrimitive *primitives = g_new(SvOpenCsgPrimitive, factors->len);
    for (unsigned i = 0; i < factors->len; i++)
        primitives[i] = describe(preview, g_array_index(factors, SvFactor, i));
    if (factors->len > 1) {
        sv_opencsg_render(primitives, factors->len);
        glDepthFunc(GL_EQUAL);
    }
    glEnable(GL_LIGHTING);
    glEnable(GL_CULL_FACE);
    for (unsigned i = 0; i < factors->len; i++)
        shade_shape(primitives[i].shape, primitives[i].subtracted);
    glDisable(GL_CULL_FACE);
    glDisable(GL_LIGHTING);
    glDepthFunc(GL_LEQUAL);
}

static void draw_frame(const SvViewpoint *viewpoint, gpointer drawer)
{
    Preview *preview = drawer;
    set_camera(preview, viewpoint);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    for (unsigned i = 0; i < preview->products->len; i++)
        draw_product(preview, ((const SvPreviewProduct *)preview->products->pdata[i])->factors);
    glFinish();
}

/* Two opposite lights, so that faces seen from behind are lit too. */
static void set_state(void)
{
    glViewport(0, 0, WIDTH, HEIGHT);
    glClearColor(1, 1, 1, 1);
    for (int i = 0; i < 2; i++) {
        const float side = i ? -1 : 1;
        glLightfv(GL_LIGHT0 + i, GL_POSITION, (float[]){-side, side, 2 * side, 0});
        glLightfv(GL_LIGHT0 + i, GL_DIFFUSE, (float[]){0.8f, 0.8f, 0.8f, 1});
        glEnable(GL_LIGHT0 + i);
    }
    glEnable(GL_NORMALIZE);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
}

static void save_picture(const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SvImageFile) file = sv_image_file_new(path, WIDTH, HEIGHT, true, &error);
    g_autofree SvPixel *pixels = g_new(SvPixel, WIDTH * HEIGHT);
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    for (int row = HEIGHT - 1; row >= 0 && !error; row--)
        sv_image_file_write(file, pixels + row * WIDTH, 1, &error);
    if (!error)
        sv_image_file_commit(file, &error);
    sv_bench_check(error);
}

/* The share of the covered pixels whose depth differs from the cpu engine's. */
static double wrong_share(const Preview *preview)
{
    g_autofree float *buffer = g_new(float, WIDTH *HEIGHT);
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_DEPTH_COMPONENT, GL_FLOAT, buffer);

    g_autoptr(GError) error = NULL;
    g_autoptr(SvEngine) engine = sv_engine_new(&(SvEngineParams){.kind = SV_ENGINE_CPU}, &error);
    g_autoptr(SvFrame) frame = sv_frame_new(WIDTH, HEIGHT, SV_PLANE_DEPTH);
    const SvPass pass = {.scene = preview->scene, .camera = preview->camera, .scale = 1};
    if (engine)
        sv_engine_draw(engine, &pass, frame, &error);
    sv_bench_check(error);

    const double near = preview->near, far = preview->far;
    double covered = 0, wrong = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        const double stored = buffer[(HEIGHT - 1 - i / WIDTH) * WIDTH + i % WIDTH];
        const double depth = stored < 1 ? far * near / (far - stored * (far - near)) : 0;
        covered += depth > 0 || frame->depth[i] > 0;
        wrong += fabs(depth - frame->depth[i]) > DEPTH_TOLERANCE * sv_bounds_diagonal(preview->scene->bounds);
    }
    return wrong / covered;
}

int main(int argc, char **argv)
{
    if (argc == 3)
        g_setenv("SCENES", argv[1], TRUE);
    g_autoptr(GArray) scenes = sv_bench_scenes();
    if (argc != 3 || scenes->len != 1 || !open_context() || !sv_opencsg_start()) {
        g_printerr("Usage: preview SCENE OUT.png. It needs OpenGL through EGL, with no window.\n");
        return 1;
    }
    const SvBenchScene *entry = &g_array_index(scenes, SvBenchScene, 0);
    g_autoptr(SvScene) scene = sv_bench_load(entry->path);
    g_autoptr(GPtrArray) products = sv_products_new(scene);
    g_autofree Shape *shapes = g_new(Shape, scene->leaf_count);
    for (size_t i = 0; i < scene->leaf_count; i++)
        shapes[i] = new_shape(&scene->leaves[i]);

    Preview preview = {.scene = scene, .products = products, .shapes = shapes};
    set_state();
    const double milliseconds = sv_bench_orbit(&entry->viewpoint, draw_frame, &preview);
    draw_frame(&entry->viewpoint, &preview);
    save_picture(argv[2]);
    printf("{\"median_ms\": %f, \"wrong_share\": %f, \"products\": %u}\n", milliseconds,
           wrong_share(&preview), products->len);
    return 0;
}
