/* Gathers the few tables that the terminal summary shows. */
#include "output/report/listing.h"
#include "output/report/lookup.h"

#include <math.h>

typedef struct {
    const char *title, *kind;
    const char *sheet;   /* NULL for one row made of the step's figures */
    const char *columns; /* as for pcs_section_add_sheet; those with no value are left out */
    gsize rows;          /* at most, for each step */
    const char *only;    /* keeps the rows of this statistic */
} Headline;

#define INTERVAL_COLUMNS "$step,axis,estimate,bias,std_error,lower,upper,in_noise"

static const Headline HEADLINES[] = {
    {"Eigenvalues", "analysis", "eigenvalues",
     "axis,eigenvalue,share,cumulative,adjusted,contiguity", 6},
    {"Axes against noise", "dimension", "dimension", "$step,axis,eigenvalue,threshold,p_value", 8},
    {"Stability of the points", "stability", NULL,
     "$step,$resampler,$draw,replicates,align_axes,global_variance", 1},
    {"Stability of the axes", "stability", "axes",
     "$step,axis,congruence,swapped,subspace_angle,$verdict", 6},
    {"Intervals for eigenvalues", "intervals", "intervals", INTERVAL_COLUMNS, 6, "eigenvalue"},
    {"Intervals for cumulative shares", "intervals", "intervals", INTERVAL_COLUMNS, 6,
     "cumulative"},
    {"Corrected eigenvalues", "correction", "spectrum", "$step,rank,sample,corrected,overlap", 5},
    {"Coverage", "coverage", "summary", "$step,$set,level,coverage,std_error", 24},
    {"Correctors", "comparison", "summary",
     "$step,$corrector,$metric,median_score,mean_sample_distance,mean_corrected_distance", 24},
};

typedef struct {
    const PcsSection *step;
    const PcsSheet *sheet;
    gsize row;
} Source;

static const char *source_text(const Source *source, const char *column)
{
    const char *text = source->sheet ? pcs_cell_text(source->sheet, source->row, column)
                                     : pcs_find_text(source->step, column);
    return !*text && g_str_equal(column, "step") ? source->step->name : text;
}

static double source_number(const Source *source, const char *column)
{
    return source->sheet ? pcs_cell(source->sheet, source->row, column)
                         : pcs_find_figure(source->step, column);
}

/* Returns how many rows there were before the cut. */
static gsize add_sources(GArray *sources, const Headline *headline, const PcsSection *step)
{
    const PcsSheet *sheet = headline->sheet ? pcs_find_sheet(step, headline->sheet) : NULL;
    gsize rows = headline->sheet ? pcs_find_rows(sheet) : 1, total = 0;
    for (gsize row = 0; row < rows; row++) {
        Source source = {step, sheet, row};
        if (headline->only && !pcs_cell_is(sheet, row, "statistic", headline->only))
            continue;
        if (total++ < headline->rows)
            g_array_append_val(sources, source);
    }
    return total;
}

static gboolean has_values(const GArray *sources, const char *column)
{
    for (guint i = 0; i < sources->len; i++) {
        const Source *source = &g_array_index(sources, Source, i);
        if (*column == '$' ? *source_text(source, column + 1) != '\0'
                           : !isnan(source_number(source, column)))
            return TRUE;
    }
    return FALSE;
}

static void fill(PcsSheet *sheet, const GArray *sources)
{
    for (guint i = 0; i < sources->len; i++)
        for (gsize column = 0; column < pcs_sheet_columns(sheet); column++) {
            const Source *source = &g_array_index(sources, Source, i);
            const char *name = pcs_sheet_column_name(sheet, column);
            if (pcs_sheet_is_text(sheet, column))
                pcs_sheet_put_text(sheet, source_text(source, name));
            else
                pcs_sheet_put(sheet, source_number(source, name));
        }
}

static void gather(PcsResults *headlines, const Headline *headline, const PcsResults *results)
{
    g_autoptr(GPtrArray) steps = pcs_find_sections(results, headline->kind);
    g_autoptr(GArray) sources = g_array_new(FALSE, FALSE, sizeof(Source));
    gsize total = 0;
    for (guint i = 0; i < steps->len; i++)
        total += add_sources(sources, headline, steps->pdata[i]);

    g_auto(GStrv) columns = g_strsplit(headline->columns, ",", -1);
    g_autoptr(GString) header = g_string_new("");
    for (char **column = columns; *column; column++)
        if (has_values(sources, *column))
            g_string_append_printf(header, "%s%s", header->len ? "," : "", *column);
    if (header->len == 0)
        return;
    PcsSection *section = pcs_results_add_section(headlines, headline->kind, headline->title, NULL);
    pcs_section_set(section, "total", total);
    fill(pcs_section_add_sheet(section, "headline", header->str), sources);
}

PcsResults *pcs_headlines(const PcsResults *results)
{
    PcsResults *headlines = pcs_results_new();
    for (gsize i = 0; i < G_N_ELEMENTS(HEADLINES); i++)
        gather(headlines, &HEADLINES[i], results);
    return headlines;
}
