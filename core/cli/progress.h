/* A progress bar on one line of standard error. */
#pragma once

#include <glib.h>

typedef struct {
    char activity[64];
    double fraction;
    gint64 began;    /* when the activity did, in microseconds */
    gint64 next_due; /* when the bar may be drawn again */
    gboolean visible;
} PcsProgressBar;

/* FALSE if standard error is not a terminal that can redraw a line. */
gboolean pcs_progress_bar_init(PcsProgressBar *bar);
/* A PcsProgressFunc. */
void pcs_progress_bar_update(const char *activity, double fraction, gpointer bar);
void pcs_progress_bar_clear(PcsProgressBar *bar);
