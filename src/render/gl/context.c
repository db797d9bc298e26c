#include "render/gl/context.h"

#include <epoxy/egl.h>

enum {
    MOST_DEVICES = 16,
    LOOKS_A_SECOND = 10,   /* for a reset, while waiting */
    PATIENCE_SECONDS = 60, /* with hardware, whose watchdog should have reset it long before */
};

struct SvGlContext {
    EGLDisplay display; /* never terminated, since the whole process shares it */
    EGLContext handle;
    char *driver;
    bool software, robust, lost;
    struct {
        EGLenum api;
        EGLDisplay display;
        EGLContext handle;
        EGLSurface draw, read;
    } outer;
};

bool sv_gl_context_enter(SvGlContext *context, GError **error)
{
    context->outer.api = eglQueryAPI();
    context->outer.display = eglGetCurrentDisplay();
    context->outer.handle = eglGetCurrentContext();
    context->outer.draw = eglGetCurrentSurface(EGL_DRAW);
    context->outer.read = eglGetCurrentSurface(EGL_READ);
    if (eglBindAPI(EGL_OPENGL_API) &&
        eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, context->handle))
        return true;
    g_set_error(error, SV_ERROR, SV_ERROR_FAILED, _("The OpenGL context cannot be used (EGL error %#x)"),
                (unsigned)eglGetError());
    eglBindAPI(context->outer.api);
    return false;
}

void sv_gl_context_leave(SvGlContext *context)
{
    eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglBindAPI(context->outer.api);
    if (context->outer.handle != EGL_NO_CONTEXT)
        eglMakeCurrent(context->outer.display, context->outer.draw, context->outer.read,
                       context->outer.handle);
}

void sv_gl_context_free(SvGlContext *context)
{
    if (!context)
        return;
    eglDestroyContext(context->display, context->handle);
    g_free(context->driver);
    g_free(context);
}

const char *sv_gl_context_driver(const SvGlContext *context)
{
    return context->driver;
}

bool sv_gl_context_is_software(const SvGlContext *context)
{
    return context->software;
}

bool sv_gl_context_is_robust(const SvGlContext *context)
{
    return context->robust;
}

bool sv_gl_context_is_lost(const SvGlContext *context)
{
    return context->lost;
}

bool sv_gl_context_finish(SvGlContext *context, GError **error)
{
    GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    bool late = true;
    for (int look = 0;
         late && !context->lost && (context->software || look < PATIENCE_SECONDS * LOOKS_A_SECOND); look++) {
        late = glClientWaitSync(fence, GL_SYNC_FLUSH_COMMANDS_BIT, 1000000000 / LOOKS_A_SECOND) ==
               GL_TIMEOUT_EXPIRED;
        context->lost = context->robust && glGetGraphicsResetStatusARB() != GL_NO_ERROR;
    }
    glDeleteSync(fence);

    const GLenum code = glGetError();
    context->lost |= code == GL_CONTEXT_LOST;
    if (context->lost)
        g_set_error_literal(error, SV_ERROR, SV_ERROR_FAILED, _("The graphics card was reset"));
    else if (late)
        g_set_error_literal(error, SV_ERROR, SV_ERROR_FAILED, _("The graphics card has stopped answering"));
    else if (code == GL_OUT_OF_MEMORY)
        g_set_error_literal(error, SV_ERROR, SV_ERROR_LIMIT, _("The OpenGL driver ran out of memory"));
    else if (code != GL_NO_ERROR)
        g_set_error(error, SV_ERROR, SV_ERROR_FAILED, _("The OpenGL driver reported error %#x"), code);
    return !context->lost && !late && code == GL_NO_ERROR;
}

static bool is_software(const char *renderer)
{
    static const char *const names[] = {"llvmpipe", "softpipe", "SwiftShader", "Software Rasterizer",
                                        "Basic Render"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        if (strstr(renderer, names[i]))
            return true;
    return false;
}

/* A robust context keeps shaders within their buffers, and tells of a reset where another may hang or abort.
 */
static EGLContext create_context(EGLDisplay display, bool robust)
{
    const EGLint wanted[][2] = {
        {EGL_CONTEXT_MAJOR_VERSION, 4},
        {EGL_CONTEXT_MINOR_VERSION, 3},
        {EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT},
        {robust ? EGL_CONTEXT_OPENGL_ROBUST_ACCESS : EGL_NONE, EGL_TRUE},
        {EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY, EGL_LOSE_CONTEXT_ON_RESET},
        {EGL_NONE},
    };
    const EGLenum api = eglQueryAPI();
    EGLContext handle = eglBindAPI(EGL_OPENGL_API) ? eglCreateContext(display, EGL_NO_CONFIG_KHR,
                                                                      EGL_NO_CONTEXT, (const EGLint *)wanted)
                                                   : EGL_NO_CONTEXT;
    eglBindAPI(api);
    return handle;
}

static SvGlContext *open_display(EGLDisplay display, bool hardware_only)
{
    if (display == EGL_NO_DISPLAY || !eglInitialize(display, NULL, NULL))
        return NULL;
    EGLContext handle = create_context(display, true);
    const bool robust = handle != EGL_NO_CONTEXT;
    if (!robust)
        handle = create_context(display, false);
    if (handle == EGL_NO_CONTEXT)
        return NULL;

    SvGlContext *context = g_new(SvGlContext, 1);
    *context = (SvGlContext){.display = display, .handle = handle};
    bool usable = sv_gl_context_enter(context, NULL);
    if (usable) {
        const char *renderer = (const char *)glGetString(GL_RENDERER);
        context->driver = g_strdup_printf("%s, %s, %s", (const char *)glGetString(GL_VENDOR), renderer,
                                          (const char *)glGetString(GL_VERSION));
        context->software = is_software(renderer);
        context->robust = robust && epoxy_has_gl_extension("GL_ARB_robustness");
        usable = !hardware_only || !context->software;
        sv_gl_context_leave(context);
    }
    if (!usable)
        g_clear_pointer(&context, sv_gl_context_free);
    return context;
}

/* Mesa's surfaceless platform picks the best device. Other vendors have to be asked for each of theirs. */
static SvGlContext *open_any(bool hardware_only)
{
    SvGlContext *context = NULL;
    if (epoxy_has_egl_extension(EGL_NO_DISPLAY, "EGL_MESA_platform_surfaceless"))
        context =
            open_display(eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL), hardware_only);

    EGLDeviceEXT devices[MOST_DEVICES];
    EGLint count = 0;
    if (!context && epoxy_has_egl_extension(EGL_NO_DISPLAY, "EGL_EXT_platform_device"))
        eglQueryDevicesEXT(MOST_DEVICES, devices, &count);
    for (EGLint i = 0; i < count && !context; i++)
        context =
            open_display(eglGetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, devices[i], NULL), hardware_only);
    return context;
}

/* Loading a software driver only to turn it down would cost a good deal of time and memory. */
static bool may_have_hardware(void)
{
    static const char *const paths[] = {"/dev/dri", "/dev/nvidiactl", "/dev/dxg"};
    for (size_t i = 0; i < G_N_ELEMENTS(paths); i++)
        if (g_file_test(paths[i], G_FILE_TEST_EXISTS))
            return true;
    return false;
}

SvGlContext *sv_gl_context_new(bool hardware_only, GError **error)
{
    SvGlContext *context = NULL;
    if ((!hardware_only || may_have_hardware()) && epoxy_has_egl()) {
        /* A software driver is the last resort even where it is welcome. */
        if (may_have_hardware())
            context = open_any(true);
        if (!context && !hardware_only)
            context = open_any(false);
    }
    if (!context)
        g_set_error_literal(error, SV_ERROR, SV_ERROR_UNAVAILABLE,
                            hardware_only
                                ? _("There is no graphics hardware with OpenGL 4.3")
                                : _("The gl engine needs OpenGL 4.3 through EGL, and no driver offers it; "
                                    "the cpu engine draws the same pictures"));
    return context;
}
