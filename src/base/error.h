/* Selvage's errors. A message is translated, fit to show as it is, and names the file and the cause. */
#pragma once

#include <glib.h>
#include <glib/gi18n.h>

#define SV_ERROR (sv_error_quark())

/* Cancellation is G_IO_ERROR_CANCELLED, and failures of the file system keep GLib's domains. */
typedef enum {
    SV_ERROR_INVALID,     /* the input is wrong */
    SV_ERROR_LIMIT,       /* the input is past a documented limit */
    SV_ERROR_UNAVAILABLE, /* a program or driver is missing */
    SV_ERROR_USAGE,       /* the command line is wrong */
    SV_ERROR_FAILED,
} SvError;

GQuark sv_error_quark(void);
