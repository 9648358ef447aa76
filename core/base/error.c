#include <pcastab/base.h>

GQuark pcs_error_quark(void)
{
    return g_quark_from_static_string("pcastab-error");
}
