/* Prints the correctors' accuracy and speed, as Markdown: ./dev accuracy --help. */
#include "correctors/setups.h"

#include <math.h>
#include <stdio.h>

typedef enum { SAMPLE, BOOTSTRAP, KAROUI, QUEST, ADAPTIVE, COLUMNS } Column;

static const char *const correctors[COLUMNS] = {NULL, "bootstrap", "karoui", "quest", "adaptive"};

typedef struct {
    PcsScore score[COLUMNS];
    char name[32];
} Row;

static gint64 seed = 2026;
static gint draws = 50;
static gboolean quick;

static gboolean is_run(Column column)
{
    return !quick || column != BOOTSTRAP;
}

static Row score_row(const char *name, const GPtrArray *cases)
{
    Row row = {0};
    g_strlcpy(row.name, name, sizeof row.name);
    for (Column column = 0; column < COLUMNS; column++)
        if (is_run(column))
            row.score[column] = pcs_score_cases(correctors[column], cases, G_MAXUINT);
    return row;
}

static void print_cell(Column column, const char *format, double value)
{
    g_autofree char *cell = is_run(column) ? g_strdup_printf(format, value) : g_strdup("");
    printf(" %s |", cell);
}

/* Returns the geometric mean of nlshrink's error over adaptive's. */
static double print_setups(Row *rows)
{
    double gain = 1;
    for (PcsSetupIndex index = 0; index < PCS_SETUPS; index++) {
        g_autoptr(PcsSetup) setup = pcs_setup_read(index);
        rows[index] = score_row(setup->name, setup->cases);
        printf("| `%s` |", setup->name);
        for (Column column = 0; column < COLUMNS; column++)
            print_cell(column, "%.3f", rows[index].score[column].mean_error);
        printf(" %.3f |\n", setup->nlshrink_error);
        gain *=
            pow(setup->nlshrink_error / rows[index].score[ADAPTIVE].mean_error, 1.0 / PCS_SETUPS);
    }
    return gain;
}

/* Sets quest's error over adaptive's on the broad family, by geometric and by plain means. */
static void print_kinds(Row *rows, double *geometric_gain, double *plain_gain)
{
    *geometric_gain = *plain_gain = 1;
    for (guint kind = 0; kind < PCS_KINDS; kind++) {
        g_autoptr(GPtrArray) cases = pcs_kind_cases(kind, (guint64)seed, (guint)draws);
        rows[kind] = score_row(pcs_case_kind_name(kind), cases);
        const PcsScore *score = rows[kind].score;
        printf("| %s |", rows[kind].name);
        for (Column column = 0; column < COLUMNS; column++)
            print_cell(column, "%.3f", score[column].geometric_error);
        printf(" |\n");
        if (kind >= PCS_BROAD_KINDS)
            continue;
        double share = 1.0 / PCS_BROAD_KINDS;
        *geometric_gain *=
            pow(score[QUEST].geometric_error / score[ADAPTIVE].geometric_error, share);
        *plain_gain *= pow(score[QUEST].mean_error / score[ADAPTIVE].mean_error, share);
    }
}

static void print_by_corrector(const char *title, const Row *rows, gsize count, gboolean times)
{
    printf("\n| %s | `bootstrap` | `karoui` | `quest` | `adaptive` |\n|---|---|---|---|---|\n",
           title);
    for (const Row *row = rows; row < rows + count; row++) {
        printf("| %s |", row->name);
        for (Column column = BOOTSTRAP; column < COLUMNS; column++) {
            const PcsScore *score = &row->score[column];
            print_cell(column, "%.1f", times ? 1000 * score->seconds : score->median_levy_score);
        }
        printf("\n");
    }
}

static void print_unconverged(const Row *rows, gsize count)
{
    printf("\nFits that did not converge:");
    for (Column column = BOOTSTRAP; column < COLUMNS; column++) {
        guint total = 0;
        for (gsize i = 0; i < count; i++)
            total += rows[i].score[column].unconverged;
        if (is_run(column))
            printf(" %s %u", correctors[column], total);
    }
    printf("\n");
}

int main(int argc, char **argv)
{
    const GOptionEntry entries[] = {
        {"seed", 0, 0, G_OPTION_ARG_INT64, &seed, "Of the random populations (2026)", "S"},
        {"draws", 0, 0, G_OPTION_ARG_INT, &draws, "Random populations of each kind (50)", "N"},
        {"quick", 0, 0, G_OPTION_ARG_NONE, &quick, "Leave out the slow bootstrap", NULL},
        {0},
    };
    g_autoptr(GOptionContext) context = g_option_context_new("- score and time the correctors");
    g_option_context_add_main_entries(context, entries, NULL);
    g_autoptr(GError) error = NULL;
    if (!g_option_context_parse(context, &argc, &argv, &error) || argc > 1 || draws < 1) {
        g_printerr("%s; see --help\n", error ? error->message : "Wrong argument");
        return 2;
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    Row rows[PCS_SETUPS + PCS_KINDS];
    printf("| Relative RMSE | Sample | `bootstrap` | `karoui` | `quest` | `adaptive` | nlshrink |\n"
           "|---|---|---|---|---|---|---|\n");
    double gain = print_setups(rows);
    double geometric_gain, plain_gain;
    print_kinds(rows + PCS_SETUPS, &geometric_gain, &plain_gain);
    printf("\nadaptive is %.2f times as accurate as nlshrink on the set-ups.\n"
           "On the first five random kinds it is %.2f times as accurate as quest (%.2f by plain "
           "means).\n",
           gain, geometric_gain, plain_gain);
    print_by_corrector("Median Levy score", rows, PCS_SETUPS, FALSE);
    print_by_corrector("Milliseconds a fit", rows, G_N_ELEMENTS(rows), TRUE);
    print_unconverged(rows, G_N_ELEMENTS(rows));
    return 0;
}
