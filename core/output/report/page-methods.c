/* A methods paragraph that says what this run did, and the works that it cites. */
#include "base/settings.h"
#include "output/report/findings.h"
#include "output/report/lookup.h"
#include "output/report/page.h"
#include "output/report/words.h"

static const char ANDERSON[] = "Anderson, T. W. (1963). Asymptotic theory for principal component "
                               "analysis. Annals of Mathematical Statistics 34, 122-148.";
static const char BUJA[] = "Buja, A. and Eyuboglu, N. (1992). Remarks on parallel analysis. "
                           "Multivariate Behavioral Research 27, 509-540.";
static const char EFRON[] =
    "Efron, B. and Tibshirani, R. J. (1993). An Introduction to the Bootstrap. Chapman and Hall.";
static const char GREENACRE[] =
    "Greenacre, M. J. (1984). Theory and Applications of Correspondence Analysis. Academic Press.";
static const char HENDRIKSE[] =
    "Hendrikse, A., Spreeuwers, L. and Veldhuis, R. (2009). A bootstrap approach to eigenvalue "
    "correction. IEEE International Conference on Data Mining, 818-823.";
static const char JOLLIFFE[] = "Jolliffe, I. T. (2002). Principal Component Analysis. Springer.";

typedef struct {
    const PcsResults *results;
    const PcsSection *analysis;
    const PcsSection *last_stability;
    GString *text;
    GPtrArray *references; /* borrowed, in the order of first citation */
} Draft;

static void cite(Draft *draft, const char *reference)
{
    guint index = draft->references->len;
    if (!g_ptr_array_find_with_equal_func(draft->references, reference, g_str_equal, &index))
        g_ptr_array_add(draft->references, (gpointer)reference);
    g_string_append_printf(draft->text, "\u00a0[%u]", index + 1);
}

/* A plugin is described in its own words. */
static void name_plugin(Draft *draft, const char *name, gboolean described)
{
    const char *const *credit = g_hash_table_lookup(draft->results->credits, name);
    g_string_append(draft->text, name);
    if (credit && described)
        g_string_append_printf(draft->text, " (“%s”)", credit[0]);
    if (credit && credit[1])
        cite(draft, credit[1]);
}

static void name_plugins(Draft *draft, const PcsSheet *sheet, const char *kind)
{
    g_autoptr(GPtrArray) names = pcs_find_distinct(sheet, kind);
    g_string_append_printf(draft->text, "the %s%s ", kind, names->len > 1 ? "s" : "");
    for (guint i = 0; i < names->len; i++) {
        g_string_append(draft->text, i == 0 ? "" : i + 1 == names->len ? " and " : ", ");
        name_plugin(draft, names->pdata[i], FALSE);
    }
}

static void name_replicates(Draft *draft, const PcsSection *step)
{
    gboolean counts = pcs_figure_is(draft->analysis, "method", "ca");
    const char *how = counts ? "as multinomial tables of the same total"
                             : "by resampling the observations with replacement";
    if (pcs_figure_is(step, "draw", "parametric"))
        how = counts ? "as tables of independent Poisson counts" : "from a Gaussian model";
    else if (pcs_figure_is(step, "draw", "variables"))
        how = "by resampling the variables with replacement";
    else if (pcs_figure_is(step, "draw", "units"))
        how = "by resampling whole sampling units with replacement";
    pcs_words_count(draft->text, pcs_find_figure(step, "replicates"), "replicate", "replicates");
    g_string_append_printf(draft->text, " drawn %s", how);
}

static void on_analysis(Draft *draft, const PcsSection *analysis)
{
    g_string_append(draft->text, "We ran a ");
    gsize initial = draft->text->len;
    pcs_findings_describe_analysis(draft->text, analysis);
    draft->text->str[initial] = g_ascii_tolower(draft->text->str[initial]);
    cite(draft, pcs_figure_is(analysis, "method", "pca") ? JOLLIFFE : GREENACRE);
    if (pcs_find_sheet(analysis, "points")) {
        g_string_append(draft->text, ", and kept ");
        pcs_words_count(draft->text, pcs_find_figure(analysis, "axes"), "axis", "axes");
    }
}

static gboolean draw_alike(const PcsSection *one, const PcsSection *other)
{
    return pcs_figure_is(one, "draw", pcs_find_text(other, "draw")) &&
           pcs_find_figure(one, "replicates") == pcs_find_figure(other, "replicates") &&
           pcs_find_figure(one, "level") == pcs_find_figure(other, "level");
}

static void on_stability(Draft *draft, const PcsSection *step)
{
    if (draw_alike(step, draft->last_stability)) {
        g_string_append(draft->text, "We also used");
    } else {
        g_string_append_printf(draft->text, "We formed %s regions for the points from ",
                               pcs_words_level(pcs_find_figure(step, "level")).text);
        name_replicates(draft, step);
        g_string_append(draft->text, ", with");
    }
    draft->last_stability = step;
    g_string_append(draft->text, " the resampler ");
    name_plugin(draft, pcs_find_text(step, "resampler"), TRUE);
    if (pcs_find_sheet(step, "axes") && pcs_find_figure(step, "align_axes") > 0) {
        g_string_append(draft->text, ", aligning ");
        pcs_words_count(draft->text, pcs_find_figure(step, "align_axes"), "axis", "axes");
    }
}

static void on_sweep(Draft *draft, const PcsSection *step)
{
    g_string_append(draft->text, "We traced the points' summed variance against the number of "
                                 "aligned axes for ");
    name_plugins(draft, pcs_find_sheet(step, "sweep"), "resampler");
    g_string_append(draft->text, ", over ");
    name_replicates(draft, step);
}

static void on_intervals(Draft *draft, const PcsSection *step)
{
    g_string_append_printf(draft->text, "For the eigenvalues we computed %s ",
                           pcs_words_level(pcs_find_figure(step, "level")).text);
    if (pcs_figure_is(step, "method", "anderson")) {
        g_string_append(draft->text, "asymptotic intervals, which assume Gaussian data");
        cite(draft, ANDERSON);
    } else if (pcs_figure_is(step, "method", "corrected")) {
        g_string_append(draft->text,
                        "intervals that hold the population values under which the observed "
                        "eigenvalue is not extreme, with the rest of the spectrum "
                        "from the corrector ");
        name_plugin(draft, pcs_find_text(step, "corrector"), FALSE);
    } else {
        g_string_append(draft->text, pcs_figure_is(step, "method", "bca")
                                         ? "bias-corrected and accelerated bootstrap intervals"
                                         : "percentile bootstrap intervals");
        cite(draft, EFRON);
        g_string_append(draft->text, " from ");
        name_replicates(draft, step);
    }
}

static void on_dimension(Draft *draft, const PcsSection *step)
{
    gboolean counts = pcs_figure_is(draft->analysis, "method", "ca");
    g_string_append_printf(draft->text,
                           "We tested each axis in turn, at the %s level, against %s %s",
                           pcs_words_level(pcs_find_figure(step, "level")).text,
                           pcs_counted(pcs_find_figure(step, "replicates")).text,
                           counts ? "tables drawn under independence"
                                  : "tables with each variable permuted on its own");
    if (!counts)
        cite(draft, BUJA);
}

static void on_correction(Draft *draft, const PcsSection *step)
{
    g_string_append(draft->text, "We estimated the population's eigenvalues with the corrector ");
    name_plugin(draft, pcs_find_text(step, "corrector"), TRUE);
}

static void on_comparison(Draft *draft, const PcsSection *step)
{
    g_string_append_printf(draft->text,
                           "We drew %s Gaussian samples of %s observations and %s variables from "
                           "the population “%s”",
                           pcs_counted(pcs_find_figure(step, "repetitions")).text,
                           pcs_counted(pcs_find_figure(step, "observations")).text,
                           pcs_counted(pcs_find_figure(step, "variables")).text,
                           pcs_find_text(step, "population"));
    const PcsSheet *summary = pcs_find_sheet(step, "summary");
    if (pcs_find_rows(summary) == 0)
        return;
    g_string_append(draft->text, ", and scored ");
    name_plugins(draft, summary, "corrector");
    g_string_append(draft->text, " by the ratio of the spectrum's distances from the population's "
                                 "before and after correction");
    cite(draft, HENDRIKSE);
}

static void on_coverage(Draft *draft, const PcsSection *step)
{
    g_string_append_printf(draft->text,
                           "We measured coverage by repeating the analysis on %s samples simulated "
                           "from a population fitted to the data",
                           pcs_counted(pcs_find_figure(step, "samples")).text);
}

static const struct {
    const char *kind;
    void (*describe)(Draft *draft, const PcsSection *section);
} SENTENCES[] = {
    {"analysis", on_analysis},     {"stability", on_stability}, {"sweep", on_sweep},
    {"intervals", on_intervals},   {"dimension", on_dimension}, {"correction", on_correction},
    {"comparison", on_comparison}, {"coverage", on_coverage},
};

void pcs_page_methods(GString *out, const PcsPage *page)
{
    const PcsResults *results = page->results;
    g_autoptr(GString) text = g_string_new("");
    g_autoptr(GPtrArray) references = g_ptr_array_new();
    Draft draft = {results, page->atlas->analysis, NULL, text, references};
    for (guint i = 0; i < results->sections->len; i++)
        for (gsize k = 0; k < G_N_ELEMENTS(SENTENCES); k++) {
            const PcsSection *section = results->sections->pdata[i];
            if (g_str_equal(section->kind, SENTENCES[k].kind)) {
                SENTENCES[k].describe(&draft, section);
                g_string_append(text, ". ");
            }
        }
    g_string_append_printf(text, "All computations used pcastab %s", pcs_version());
    if (results->run)
        g_string_append_printf(text, ", with seed %s", pcs_settings_typed(results->run, "seed"));
    pcs_markup(out, "<p>%s.</p>\n<ol class=\"references\">\n", text->str);
    for (guint i = 0; i < references->len; i++) {
        g_autofree char *reference = pcs_words_sentence(references->pdata[i]);
        pcs_markup(out, "<li>%s</li>\n", reference);
    }
    g_string_append(out, "</ol>");
}
