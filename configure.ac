AC_INIT([Selvage], [0.1.0], [], [selvage])
m4_syscmd([build-aux/list-sources.sh])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar no-dist-gzip dist-xz])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AC_PROG_CXX
AM_PROG_AR
AC_PROG_RANLIB
AC_CANONICAL_HOST
AC_DEFINE([GETTEXT_PACKAGE], ["selvage"], [The translation domain.])

PKG_CHECK_MODULES([CORE], [gio-2.0 >= 2.74 json-glib-1.0 libxml-2.0 libpng libjpeg libzip gmp epoxy
                           pangocairo fontconfig freetype2 harfbuzz])
PKG_CHECK_MODULES([CLIPPER], [polyclipping])
CORE_LIBS="$CORE_LIBS $CLIPPER_LIBS -lstdc++"
# Only cglm's inline functions are used, so it is not linked.
PKG_CHECK_MODULES([CGLM], [cglm >= 0.8])
CORE_CFLAGS="$CORE_CFLAGS${CGLM_CFLAGS:+ $CGLM_CFLAGS}"
PKG_CHECK_MODULES([APP], [gtk4 >= 4.8 libadwaita-1 >= 1.2 gtksourceview-5 >= 5.6])
PKG_CHECK_MODULES([CHECK], [check], [], [AC_MSG_WARN([Check is missing, so the tests will not build])])
PKG_CHECK_VAR([GLIB_COMPILE_RESOURCES], [gio-2.0], [glib_compile_resources])
AC_PATH_PROG([MSGFMT], [msgfmt])
AS_IF([test -z "$MSGFMT"], [AC_MSG_ERROR([msgfmt is missing; install gettext])])

# OpenCSG is for one benchmark alone.
AC_LANG_PUSH([C++])
AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[#include <opencsg.h>]])], [AC_SUBST([OPENCSG_LIBS], [-lopencsg])])
AC_LANG_POP([C++])
AM_CONDITIONAL([HAVE_OPENCSG], [test -n "$OPENCSG_LIBS"])

# The libraries' headers are system headers: warnings and lints are about our code alone.
CORE_CFLAGS=`echo " $CORE_CFLAGS" | sed 's/ -I/ -isystem /g'`
APP_CFLAGS=`echo " $APP_CFLAGS" | sed 's/ -I/ -isystem /g'`

# The code keeps to the oldest versions above: newer calls are refused, and later deprecations do not warn.
CORE_CFLAGS="$CORE_CFLAGS -DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74 -DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74"
APP_CFLAGS="$APP_CFLAGS -DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8 -DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8"
APP_CFLAGS="$APP_CFLAGS -DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2 -DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2"

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "$enable_werror" = yes], [AC_SUBST([WERROR], [-Werror])])

AC_ARG_ENABLE([sanitizers], [AS_HELP_STRING([--enable-sanitizers], [build with ASan and UBSan])])
AS_IF([test "$enable_sanitizers" = yes],
      [AC_SUBST([SANITIZE], ["-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer"])])

AM_CONDITIONAL([X86_64], [test "$host_cpu" = x86_64])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
