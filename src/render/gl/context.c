#include "render/gl/context.h"

#include <epoxy/egl.h>

enum {
    MOST_DEVICES = 16
};

struct SvGlContext {
    EGLDisplay display; /* never terminated, since the whole process shares it */
    EGLContext handle;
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
    if (context)
        eglDestroyContext(context->display, context->handle);
    g_free(context);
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

static SvGlContext *open_display(EGLDisplay display, bool hardware_only)
{
    static const EGLint wanted[] = {EGL_CONTEXT_MAJOR_VERSION,
                                    4,
                                    EGL_CONTEXT_MINOR_VERSION,
                                    3,
                                    EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                    EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                    EGL_NONE};
    if (display == EGL_NO_DISPLAY || !eglInitialize(display, NULL, NULL))
        return NULL;
    const EGLenum api = eglQueryAPI();
    EGLContext handle = eglBindAPI(EGL_OPENGL_API)
                            ? eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, wanted)
                            : EGL_NO_CONTEXT;
    eglBindAPI(api);
    if (handle == EGL_NO_CONTEXT)
        return NULL;

    SvGlContext *context = g_new(SvGlContext, 1);
    *context = (SvGlContext){.display = display, .handle = handle};
    bool usable = sv_gl_context_enter(context, NULL);
    if (usable) {
        usable = !hardware_only || !is_software((const char *)glGetString(GL_RENDERER));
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
