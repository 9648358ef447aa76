/* What analysis a file calls for, judged from its columns. */
#pragma once

#include "data/dataset.h"
#include "data/survey.h"

/* A key of [data] or [analysis]. With no value it is only a hint. */
typedef struct {
    const char *key;
    char *value;
    const char *reason;
} PcsGuessedKey;

typedef struct {
    PcsLayout layout;
    PcsMethod method;
    const char *reason; /* for the method, as a clause; NULL if the user chose it */
    GArray *keys;       /* PcsGuessedKey, but for the method */
    /* Roughly, the size of what is analysed. */
    gsize rows;
    gsize variables;  /* active columns */
    gsize categories; /* their distinct values together, in MCA */
} PcsGuess;

/* Keeps to whatever the settings of [data] and [analysis] give. */
PcsGuess *pcs_guess_new(const PcsSurvey *survey, const PcsSettings *data,
                        const PcsSettings *analysis);
void pcs_guess_free(PcsGuess *guess);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcsGuess, pcs_guess_free)

/* ---- What the guessing files share ---- */

/* Sets the layout and, unless that is a table, all the rest of the guess. */
void pcs_guess_layout(const PcsSurvey *survey, const PcsSettings *data, const PcsSettings *analysis,
                      PcsGuess *guess);
/* Takes over `value`. */
void pcs_guess_key(PcsGuess *guess, const char *key, char *value, const char *reason);
/* Names as a pipeline lists them; NULL if there are none. */
char *pcs_guess_list(const GPtrArray *names);

gboolean pcs_guess_all_differ(const PcsSurvey *survey, const PcsColumnSurvey *column);
gboolean pcs_guess_is_identifier(const PcsSurvey *survey, const PcsColumnSurvey *column);
gboolean pcs_guess_is_category(const PcsSurvey *survey, const PcsColumnSurvey *column);
