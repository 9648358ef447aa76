#include <pcastab/pcastab.h>

const char *pcs_version(void)
{
    return PCS_VERSION;
}
