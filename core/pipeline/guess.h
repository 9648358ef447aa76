/* What analysis a table calls for, judged from its columns. */
#pragma once

#include "data/survey.h"

/* Names are borrowed from the survey. */
typedef struct {
    PcsMethod method;
    const char *reason; /* for the method, as a clause; NULL if the user chose it */
    gboolean scale;
    const char *labels;  /* a column of numbers that names the rows; or NULL */
    const char *missing; /* the policy, if the table needs one */
    GPtrArray *ignored, *supplementary;
    gsize rows;
    gsize variables;  /* active columns */
    gsize categories; /* their distinct values together, in MCA */
} PcsGuess;

/* Keeps to whatever the settings of [data] and [analysis] give. */
PcsGuess *pcs_guess_new(const PcsSurvey *survey, const PcsSettings *data,
                        const PcsSettings *analysis);
void pcs_guess_free(PcsGuess *guess);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcsGuess, pcs_guess_free)
