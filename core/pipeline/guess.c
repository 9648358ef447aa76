#include "pipeline/guess.h"

#include "base/value.h"

#include <math.h>
#include <string.h>

enum {
    MOST_LEVELS = 50,       /* text with more values than this is names or prose */
    MOST_SCALE_POINTS = 11, /* numbers with no more values than this may be codes or ratings */
    FEW_ROWS = 15,          /* too few to be individuals, if they are labelled counts */
};

/* Counts vary about as much as they are large; marks and measurements much less. */
#define LEAST_VARIATION_OF_COUNTS 0.5
/* Deviations further apart than this suggest different units. */
#define MOST_SPREAD_IN_ONE_UNIT 3.0
/* Dropping rows is the safer remedy while it keeps this share of them. */
#define LEAST_SHARE_KEPT 0.75

void pcs_guess_key(PcsGuess *guess, const char *key, char *value, const char *reason)
{
    g_array_append_vals(guess->keys, &(PcsGuessedKey){key, value, reason}, 1);
}

char *pcs_guess_list(const GPtrArray *names)
{
    GString *list = g_string_new(NULL);
    for (guint i = 0; i < names->len; i++) {
        g_autofree char *item = pcs_value_quote(names->pdata[i]);
        g_string_append_printf(list, "%s%s", i ? "; " : "", item);
    }
    return g_string_free(list, names->len == 0);
}

static gssize find_column(const PcsSurvey *survey, const char *name, gsize length)
{
    for (gsize i = 0; i < survey->n_columns; i++)
        if (strncmp(survey->columns[i].name, name, length) == 0 && !survey->columns[i].name[length])
            return (gssize)i;
    return -1;
}

/* Marks the columns that a key names, by label or as first..last. */
static void mark_named(const PcsSurvey *survey, const PcsSettings *settings, const char *key,
                       gboolean *taken)
{
    for (const char *const *item = pcs_settings_list(settings, key); *item; item++) {
        gssize first = find_column(survey, *item, strlen(*item)), last = first;
        const char *dots = strstr(*item, "..");
        if (first < 0 && dots) {
            first = find_column(survey, *item, dots - *item);
            last = find_column(survey, dots + 2, strlen(dots + 2));
        }
        for (gssize i = first; first >= 0 && i <= last; i++)
            taken[i] = TRUE;
    }
}

gboolean pcs_guess_all_differ(const PcsSurvey *survey, const PcsColumnSurvey *column)
{
    return column->missing == 0 && column->distinct >= MIN(survey->rows, PCS_SURVEY_DISTINCT);
}

gboolean pcs_guess_is_identifier(const PcsSurvey *survey, const PcsColumnSurvey *column)
{
    return column->kind == PCS_COLUMN_COUNTS && pcs_guess_all_differ(survey, column) &&
           g_regex_match_simple("(?i:(^|[ _.])id$|^(index|no\\.?|nr\\.?|row|case|obs|subject|"
                                "respondent|participant|year)$)|[a-z]I[Dd]$",
                                column->name, 0, 0);
}

gboolean pcs_guess_is_category(const PcsSurvey *survey, const PcsColumnSurvey *column)
{
    const gsize most = column->kind == PCS_COLUMN_TEXT ? MOST_LEVELS : MOST_SCALE_POINTS;
    return column->distinct > 1 && column->distinct <= most &&
           !pcs_guess_all_differ(survey, column);
}

/* The columns that are left to decide on. */
static GPtrArray *open_columns(const PcsSurvey *survey, const PcsSettings *data,
                               const PcsSettings *analysis, PcsGuess *guess)
{
    static const char *const keys[] = {"labels", "ignore", "weights", "unit"};
    g_autofree gboolean *taken = g_new0(gboolean, survey->n_columns + 1);
    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++)
        mark_named(survey, data, keys[i], taken);
    mark_named(survey, analysis, "supplementary-columns", taken);
    if (!pcs_settings_given(data, "labels") && !taken[0] && survey->n_columns > 0) {
        taken[0] = survey->labelled || pcs_guess_is_identifier(survey, survey->columns);
        if (taken[0] && !survey->labelled)
            pcs_guess_key(guess, "labels", pcs_value_quote(survey->columns[0].name),
                          "Its numbers seem to name the rows.");
    }
    GPtrArray *columns = g_ptr_array_new();
    for (gsize i = 0; i < survey->n_columns; i++)
        if (!taken[i])
            g_ptr_array_add(columns, &survey->columns[i]);
    return columns;
}

static gboolean looks_like_counts(const PcsSurvey *survey, const GPtrArray *columns)
{
    double variation = 0;
    gsize most_distinct = 0;
    for (guint i = 0; i < columns->len; i++) {
        const PcsColumnSurvey *column = columns->pdata[i];
        if (column->kind != PCS_COLUMN_COUNTS || 2 * column->missing > survey->rows)
            return FALSE;
        variation += column->mean > 0 ? column->deviation / column->mean / columns->len : 0;
        most_distinct = MAX(most_distinct, column->distinct);
    }
    const double least = LEAST_VARIATION_OF_COUNTS * (most_distinct <= MOST_SCALE_POINTS ? 2 : 1);
    return columns->len >= 2 && (survey->rows <= FEW_ROWS || variation >= least);
}

static void choose_method(const PcsSurvey *survey, const GPtrArray *columns, gboolean labelled,
                          PcsGuess *guess)
{
    guint numeric = 0, categorical = 0;
    for (guint i = 0; i < columns->len; i++) {
        const PcsColumnSurvey *column = columns->pdata[i];
        numeric += column->kind != PCS_COLUMN_TEXT && !pcs_guess_is_identifier(survey, column);
        categorical += column->kind == PCS_COLUMN_TEXT && pcs_guess_is_category(survey, column);
    }
    if (categorical >= 2 && categorical > numeric) {
        guess->method = PCS_METHOD_MCA;
        guess->reason = "most columns hold categories";
    } else if (labelled && looks_like_counts(survey, columns)) {
        guess->method = PCS_METHOD_CA;
        guess->reason = "the table looks like labelled counts";
    } else {
        guess->method = PCS_METHOD_PCA;
        guess->reason = "the columns look like measurements";
    }
}

typedef enum { ACTIVE, SUPPLEMENTARY, IGNORED, LABELS } Role;

static Role role_of(const PcsSurvey *survey, const PcsColumnSurvey *column, PcsMethod method)
{
    const gboolean is_text = column->kind == PCS_COLUMN_TEXT;
    if (method == PCS_METHOD_CA && !is_text)
        return ACTIVE;
    if (method == PCS_METHOD_CA && column == survey->columns)
        return LABELS;
    if (column->distinct < 2 || pcs_guess_is_identifier(survey, column))
        return IGNORED;
    if (method == PCS_METHOD_MCA)
        return pcs_guess_is_category(survey, column) ? ACTIVE : is_text ? IGNORED : SUPPLEMENTARY;
    if (is_text)
        return pcs_guess_is_category(survey, column) ? SUPPLEMENTARY : IGNORED;
    return 2 * column->missing > survey->rows ? IGNORED : ACTIVE;
}

static const char *missing_policy(const PcsSurvey *survey, PcsMethod method, gsize active_gaps)
{
    const gsize surely_kept =
        MAX(survey->complete_rows, survey->rows - MIN(active_gaps, survey->rows));
    if (method == PCS_METHOD_CA || (double)surely_kept >= LEAST_SHARE_KEPT * (double)survey->rows)
        return "drop-rows";
    /* Means in so many gaps would shrink every region, so that choice is left to the user. */
    return method == PCS_METHOD_MCA ? "category" : "error";
}

static void guess_lists(PcsGuess *guess, const GPtrArray *ignored, const GPtrArray *supplementary)
{
    pcs_guess_key(guess, "ignore", pcs_guess_list(ignored),
                  ignored->len ? "These are identifiers, free text, constant or mostly empty."
                               : "Columns to leave out, by name or as first..last.");
    pcs_guess_key(guess, "supplementary-columns", pcs_guess_list(supplementary),
                  supplementary->len
                      ? "These are of another kind, so they go on the map without shaping it."
                      : "Columns to put on the map without shaping it.");
}

static void guess_scale(PcsGuess *guess, double least_deviation, double most_deviation)
{
    /* More variables than rows come from one instrument, as spectra and gene counts do. */
    const gboolean scale = guess->variables <= 2 * guess->rows &&
                           most_deviation > MOST_SPREAD_IN_ONE_UNIT * least_deviation;
    pcs_guess_key(guess, "scale", g_strdup(scale ? "true" : "false"),
                  scale ? "The columns' spreads differ widely, as if in different units."
                        : "The columns seem to share a unit; true gives each equal weight.");
}

static void assign_roles(const PcsSurvey *survey, const GPtrArray *columns, PcsGuess *guess)
{
    g_autoptr(GPtrArray) ignored = g_ptr_array_new(), supplementary = g_ptr_array_new();
    double least_deviation = INFINITY, most_deviation = 0;
    gsize active_gaps = 0, number_gaps = 0;
    for (guint i = 0; i < columns->len; i++) {
        const PcsColumnSurvey *column = columns->pdata[i];
        const Role role = role_of(survey, column, guess->method);
        if (role == SUPPLEMENTARY || role == IGNORED)
            g_ptr_array_add(role == IGNORED ? ignored : supplementary, column->name);
        if (role == SUPPLEMENTARY && column->kind != PCS_COLUMN_TEXT)
            number_gaps += column->missing;
        if (role != ACTIVE)
            continue;
        guess->variables++;
        guess->categories += column->distinct;
        active_gaps += column->missing;
        least_deviation = fmin(least_deviation, column->deviation);
        most_deviation = fmax(most_deviation, column->deviation);
    }
    if (guess->method == PCS_METHOD_PCA)
        guess_scale(guess, least_deviation, most_deviation);
    guess_lists(guess, ignored, supplementary);
    if (active_gaps + number_gaps > 0)
        pcs_guess_key(guess, "missing",
                      g_strdup(missing_policy(survey, guess->method, active_gaps)),
                      "Some cells are empty; the choices are error, drop-rows, mean (PCA) and "
                      "category (MCA).");
}

static void clear_key(gpointer key)
{
    g_free(((PcsGuessedKey *)key)->value);
}

PcsGuess *pcs_guess_new(const PcsSurvey *survey, const PcsSettings *data,
                        const PcsSettings *analysis)
{
    PcsGuess *guess = g_new0(PcsGuess, 1);
    guess->keys = g_array_new(FALSE, FALSE, sizeof(PcsGuessedKey));
    g_array_set_clear_func(guess->keys, clear_key);
    pcs_guess_layout(survey, data, analysis, guess);
    if (guess->layout != PCS_LAYOUT_TABLE)
        return guess;
    guess->rows = survey->rows;
    g_autoptr(GPtrArray) columns = open_columns(survey, data, analysis, guess);
    const gboolean labelled = survey->labelled || pcs_settings_given(data, "labels");
    if (pcs_settings_given(analysis, "method") || pcs_settings_boolean(analysis, "scale"))
        guess->method = pcs_settings_choice(analysis, "method");
    else
        choose_method(survey, columns, labelled, guess);
    assign_roles(survey, columns, guess);
    return guess;
}

void pcs_guess_free(PcsGuess *guess)
{
    g_array_unref(guess->keys);
    g_free(guess);
}
