#include "cli/progress.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define ERASE_LINE "\r\033[K"

enum { REDRAW_MICROSECONDS = 100000, BAR_WIDTH = 20, USUAL_COLUMNS = 80 };

gboolean pcs_progress_bar_init(PcsProgressBar *bar)
{
    /* A run that is over in a moment shows nothing. */
    *bar = (PcsProgressBar){.next_due = g_get_monotonic_time() + REDRAW_MICROSECONDS};
    return isatty(STDERR_FILENO) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
}

static void append_time_left(GString *line, double seconds)
{
    if (seconds < 90)
        g_string_append_printf(line, "  %.0f s left", ceil(seconds));
    else if (seconds < 90 * 60)
        g_string_append_printf(line, "  %.0f min left", seconds / 60);
    else
        g_string_append_printf(line, "  %.1f h left", seconds / 3600);
}

static void draw(PcsProgressBar *bar, double elapsed)
{
    g_autoptr(GString) line = g_string_new(" [");
    for (int i = 0; i < BAR_WIDTH; i++)
        g_string_append_c(line, i + 1 <= bar->fraction * BAR_WIDTH ? '#' : '.');
    g_string_append_printf(line, "] %3d%%", (int)(100 * bar->fraction));
    if (bar->fraction > 0 && bar->fraction < 1 && elapsed > 0.05)
        append_time_left(line, elapsed * (1 - bar->fraction) / bar->fraction);

    /* A line that wrapped could not be erased. */
    struct winsize window = {0};
    ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
    const int room = (window.ws_col ? window.ws_col : USUAL_COLUMNS) - 1;
    fprintf(stderr, ERASE_LINE "%.*s%.*s", MAX(room - (int)line->len, 0), bar->activity, room,
            line->str);
    bar->visible = TRUE;
}

void pcs_progress_bar_update(const char *activity, double fraction, gpointer data)
{
    PcsProgressBar *bar = data;
    const gint64 now = g_get_monotonic_time();
    if (fraction < bar->fraction ||
        strncmp(activity, bar->activity, sizeof bar->activity - 1) != 0) {
        g_strlcpy(bar->activity, activity, sizeof bar->activity);
        bar->began = now;
    }
    bar->fraction = fraction;
    if (now < bar->next_due)
        return;
    bar->next_due = now + REDRAW_MICROSECONDS;
    draw(bar, (double)(now - bar->began) / G_USEC_PER_SEC);
}

void pcs_progress_bar_clear(PcsProgressBar *bar)
{
    if (bar->visible)
        fputs(ERASE_LINE, stderr);
    bar->visible = FALSE;
}
