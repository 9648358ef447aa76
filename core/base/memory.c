#include "base/memory.h"

#include "base/fail.h"
#include "base/format.h"

#include <math.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

/* Less than this is not worth reading the system's files for. */
#define SMALL_BYTES 16e6
#define LARGE_PAGE ((gsize)2 << 20)

/* The number that follows `label` in a file of the kernel's; `otherwise` if there is none. */
static double number_in(const char *folder, const char *file, const char *label, double otherwise)
{
    g_autofree char *path = g_build_filename(folder, file, NULL);
    g_autofree char *text = NULL;
    const char *at = g_file_get_contents(path, &text, NULL, NULL) ? strstr(text, label) : NULL;
    if (!at)
        return otherwise;
    at += strlen(label);
    char *end;
    const double number = g_ascii_strtod(at, &end);
    return end > at ? number : otherwise;
}

static double physical_room(void)
{
    const double total = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    return 1024 * number_in("/proc", "meminfo", "MemAvailable:", total / 1024);
}

/* The tightest limit on a control group and those above it. Cached files give way, so only
 * anonymous memory counts as used. */
static double room_in_groups(const char *root, const char *group, const char *limit_file,
                             const char *used_label)
{
    g_autofree char *folder = g_strconcat(root, group, NULL);
    double room = INFINITY;
    while (strlen(folder) >= strlen(root)) {
        const double limit = number_in(folder, limit_file, "", INFINITY);
        if (limit < 1e18)
            room = fmin(room, limit - number_in(folder, "memory.stat", used_label, 0));
        *strrchr(folder, '/') = '\0';
    }
    return room;
}

static double control_group_room(void)
{
    g_autofree char *text = NULL;
    if (!g_file_get_contents("/proc/self/cgroup", &text, NULL, NULL))
        return INFINITY;
    g_auto(GStrv) lines = g_strsplit(text, "\n", 0);
    double room = INFINITY;
    for (char **line = lines; *line; line++) {
        const char *version_1 = strstr(*line, ":memory:");
        if (version_1)
            room =
                fmin(room, room_in_groups("/sys/fs/cgroup/memory", strchr(version_1 + 1, ':') + 1,
                                          "memory.limit_in_bytes", "total_rss "));
        else if (g_str_has_prefix(*line, "0::"))
            room = fmin(room, room_in_groups("/sys/fs/cgroup", *line + 3, "memory.max", "anon "));
    }
    return room;
}

static double room_under_limit(int resource, const char *used_label)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    return (double)limit.rlim_cur - 1024 * number_in("/proc/self", "status", used_label, 0);
}

static char *size_in_words(double bytes)
{
    if (bytes < 1e9)
        return g_strdup_printf("%s MB", pcs_counted(bytes / 1e6).text);
    if (bytes < 1e12)
        return g_strdup_printf("%s GB", pcs_rounded(bytes / 1e9, 3).text);
    return g_strdup_printf("%s TB", pcs_rounded(bytes / 1e12, 3).text);
}

gboolean pcs_memory_check(double bytes, const char *what, const char *remedy, GError **error)
{
    if (bytes < SMALL_BYTES)
        return TRUE;
    const double room = fmin(
        fmin(physical_room(), control_group_room()),
        fmin(room_under_limit(RLIMIT_AS, "VmSize:"), room_under_limit(RLIMIT_DATA, "VmData:")));
    if (bytes + SMALL_BYTES <= room)
        return TRUE;
    g_autofree char *needed = size_in_words(bytes + SMALL_BYTES);
    g_autofree char *available = size_in_words(fmax(room, 0));
    return pcs_fail(error, PCS_ERROR_INPUT, "%s needs %s of memory and %s is free; %s", what,
                    needed, available, remedy);
}

void pcs_advise_large(gpointer memory, gsize bytes)
{
#ifdef MADV_HUGEPAGE
    const gsize lead = -(guintptr)memory % LARGE_PAGE;
    if (bytes >= lead + LARGE_PAGE)
        madvise((char *)memory + lead, (bytes - lead) / LARGE_PAGE * LARGE_PAGE, MADV_HUGEPAGE);
#endif
}
