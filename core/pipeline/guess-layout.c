/* Files that are not a table of rows by variables: what they are, and the keys that say so. */
#include "base/value.h"
#include "pipeline/guess.h"

#include <math.h>

enum {
    LEAST_WORDS_OF_PROSE = 3,
    /* With more questions than this, a column of prose is a remark on a survey. */
    MOST_GROUPINGS_OF_PROSE = 4,
    /* Keeping words that make up this small a share of the text leaves about a hundred. */
    WORDS_FOR_EACH_OCCURRENCE = 500,
};

/* The file's columns by what they hold, identifiers aside. */
typedef struct {
    const PcsSurvey *survey;
    GPtrArray *prose, *categories, *numbers; /* PcsColumnSurvey */
} Columns;

static gboolean is_named(const PcsColumnSurvey *column, const char *pattern)
{
    return g_regex_match_simple(pattern, column->name, G_REGEX_CASELESS, 0);
}

static void sort_columns(Columns *columns)
{
    const PcsSurvey *survey = columns->survey;
    for (PcsColumnSurvey *column = survey->columns; column < survey->columns + survey->n_columns;
         column++)
        if (column->kind != PCS_COLUMN_TEXT) {
            if (!pcs_guess_is_identifier(survey, column))
                g_ptr_array_add(columns->numbers, column);
        } else if (column->words >= LEAST_WORDS_OF_PROSE &&
                   2 * column->distinct >
                       MIN(survey->rows - column->missing, PCS_SURVEY_DISTINCT)) {
            g_ptr_array_add(columns->prose, column);
        } else if (column->distinct > 1 && !pcs_guess_all_differ(survey, column)) {
            g_ptr_array_add(columns->categories, column);
        }
}

/* The column of counts in a table that has a line for each cell, as R and pandas write; or NULL. */
static const PcsColumnSurvey *count_column(const Columns *columns)
{
    const PcsColumnSurvey *column = columns->numbers->len == 1 ? columns->numbers->pdata[0] : NULL;
    return column && column->kind == PCS_COLUMN_COUNTS &&
                   is_named(column, "^(n|counts?|freq(uency)?|cases|abundance)$")
               ? column
               : NULL;
}

static PcsLayout layout_of(const Columns *columns, const PcsSettings *data, gboolean may_cross,
                           gboolean may_correct)
{
    const PcsSurvey *survey = columns->survey;
    const gboolean sized = pcs_settings_has(data, "observations");
    const PcsColumnSurvey *last = &survey->columns[survey->n_columns - 1];
    if (may_correct && survey->symmetric && survey->rows > 1 &&
        (sized || last->kind == PCS_COLUMN_NUMBERS))
        return PCS_LAYOUT_COVARIANCE;
    if (may_correct && columns->numbers->len == 1 && (sized || (last->falls && survey->rows > 4)))
        return PCS_LAYOUT_SPECTRUM;
    if (!may_cross)
        return PCS_LAYOUT_TABLE;
    if (survey->n_columns >= 2 && survey->n_columns <= 3 &&
        is_named(&survey->columns[0], "^(from|source)$") &&
        is_named(&survey->columns[1], "^(to|target)$"))
        return PCS_LAYOUT_EDGES;
    if (pcs_settings_has(data, "rows") || (columns->categories->len >= 2 && count_column(columns)))
        return PCS_LAYOUT_CASES;
    const guint others = columns->categories->len + columns->numbers->len;
    if (pcs_settings_has(data, "text") ||
        (columns->prose->len > 0 && columns->categories->len > 0 && columns->numbers->len < 2 &&
         others <= MOST_GROUPINGS_OF_PROSE))
        return PCS_LAYOUT_TEXT;
    return PCS_LAYOUT_TABLE;
}

static void guess_column(PcsGuess *guess, const char *key, const PcsColumnSurvey *column,
                         const char *reason)
{
    if (column)
        pcs_guess_key(guess, key, pcs_value_quote(column->name), reason);
}

static void guess_cases(const Columns *columns, PcsGuess *guess)
{
    if (columns->categories->len < 2)
        return;
    const PcsColumnSurvey *rows = columns->categories->pdata[0];
    const PcsColumnSurvey *across = columns->categories->pdata[1];
    guess_column(guess, "rows", rows, "The first of the two columns to cross.");
    guess_column(guess, "columns", across, "The second; the counts are summed over any other.");
    guess_column(guess, "count", count_column(columns), "How many cases each line stands for.");
    guess->rows = rows->distinct;
    guess->variables = across->distinct;
}

static void guess_text(const Columns *columns, PcsGuess *guess)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    double words = 0;
    for (guint i = 0; i < columns->prose->len; i++) {
        const PcsColumnSurvey *column = columns->prose->pdata[i];
        g_ptr_array_add(names, column->name);
        words += column->words * (double)(columns->survey->rows - column->missing);
    }
    const PcsColumnSurvey *finest = NULL;
    for (guint i = 0; i < columns->categories->len; i++) {
        const PcsColumnSurvey *column = columns->categories->pdata[i];
        if (pcs_guess_is_category(columns->survey, column) &&
            (!finest || column->distinct > finest->distinct))
            finest = column;
    }
    if (names->len > 0)
        pcs_guess_key(guess, "text", pcs_guess_list(names), "These columns hold prose.");
    guess_column(guess, "group", finest, "The finest grouping to cross the words with.");
    pcs_guess_key(guess, "min-count",
                  g_strdup_printf("%.0f", fmax(2, words / WORDS_FOR_EACH_OCCURRENCE)),
                  "Rarer words have no stable place on a map.");
    guess->rows = WORDS_FOR_EACH_OCCURRENCE;
    guess->variables = finest ? finest->distinct : 1;
}

void pcs_guess_layout(const PcsSurvey *survey, const PcsSettings *data, const PcsSettings *analysis,
                      PcsGuess *guess)
{
    static const char *const layouts[][2] = {
        [PCS_LAYOUT_COVARIANCE] = {"covariance", "The numbers are a symmetric matrix."},
        [PCS_LAYOUT_SPECTRUM] = {"spectrum", "The one column of numbers seems to be eigenvalues."},
        [PCS_LAYOUT_CASES] = {"cases", "Each line seems to be a cell of a table of counts."},
        [PCS_LAYOUT_EDGES] = {"edges", "Each line seems to be an edge of a graph."},
        [PCS_LAYOUT_TEXT] = {"text", "Each line seems to be a free answer; its words are counted."},
    };
    g_autoptr(GPtrArray) prose = g_ptr_array_new(), categories = g_ptr_array_new();
    g_autoptr(GPtrArray) numbers = g_ptr_array_new();
    Columns columns = {survey, prose, categories, numbers};
    sort_columns(&columns);
    const gboolean free_method = !pcs_settings_given(analysis, "method");
    const PcsMethod method = pcs_settings_choice(analysis, "method");
    guess->layout = pcs_settings_given(data, "layout")
                        ? (PcsLayout)pcs_settings_choice(data, "layout")
                        : layout_of(&columns, data, free_method || method == PCS_METHOD_CA,
                                    free_method || method == PCS_METHOD_PCA);
    if (guess->layout == PCS_LAYOUT_TABLE)
        return;
    pcs_guess_key(guess, "layout", g_strdup(layouts[guess->layout][0]), layouts[guess->layout][1]);
    guess->method = guess->layout <= PCS_LAYOUT_SPECTRUM ? PCS_METHOD_PCA : PCS_METHOD_CA;
    guess->reason = "the layout decides";
    guess->rows = guess->variables =
        guess->layout == PCS_LAYOUT_EDGES ? survey->columns[0].distinct : survey->rows;
    if (guess->layout == PCS_LAYOUT_CASES)
        guess_cases(&columns, guess);
    if (guess->layout == PCS_LAYOUT_TEXT)
        guess_text(&columns, guess);
    if (guess->method == PCS_METHOD_CA && guess->layout != PCS_LAYOUT_TEXT &&
        survey->complete_rows < survey->rows)
        pcs_guess_key(guess, "missing", g_strdup("drop-rows"), "Some cells are empty.");
}
