/* While it loads, OpenBLAS starts a thread for each processor that it may use, and they spin for a
 * tenth of a second. pcastab never gives them work, so the process is held to one processor until
 * the libraries are in. The environment is no way to say so: the C library sets it up later. */
#include <sched.h>
#include <stdbool.h>

static cpu_set_t granted;
static bool narrowed;

static void narrow(void)
{
    const int current = sched_getcpu();
    if (current < 0 || sched_getaffinity(0, sizeof granted, &granted) != 0)
        return;
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(current, &one);
    narrowed = sched_setaffinity(0, sizeof one, &one) == 0;
}

/* A program's preinit functions run before every library's constructor, and its own constructors
 * after them. */
__attribute__((section(".preinit_array"),
               used)) static void (*const before_libraries)(void) = narrow;

__attribute__((constructor)) static void widen(void)
{
    if (narrowed)
        sched_setaffinity(0, sizeof granted, &granted);
}
