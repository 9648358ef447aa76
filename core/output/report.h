/* The results for people: a verdict, a terminal summary, figures and a page. */
#pragma once

#include "base/results.h"

/* Receives one finished file; `path` is relative to the results folder. */
typedef gboolean (*PcsFileSink)(gpointer data, const char *path, const char *bytes, gsize size,
                                GError **error);

/* Makes report.html and the SVG figures. */
gboolean pcs_report_write(const PcsResults *results, PcsJob *job, PcsFileSink sink, gpointer data,
                          GError **error);

/* The findings as plain sentences, without the warnings. Free with g_strfreev. */
PCS_API char **pcs_results_verdict(const PcsResults *results);
/* A screenful of sentences and tables for the terminal. Free with g_free. */
PCS_API char *pcs_results_summary(const PcsResults *results);
