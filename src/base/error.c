#include "base/error.h"

GQuark sv_error_quark(void)
{
    return g_quark_from_static_string("selvage-error");
}
