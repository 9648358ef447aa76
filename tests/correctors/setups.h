/* The reference spectra in expected/, and running a corrector on a case. */
#pragma once

#include "correctors/cases.h"

/* A fit takes ten times as long under a sanitizer, so long runs of like cases are left out there.
 */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
enum { PCS_SANITIZED = TRUE };
#else
enum { PCS_SANITIZED = FALSE };
#endif

typedef enum {
    PCS_IDENTITY,
    PCS_TWO_CLUSTER,
    PCS_TOEPLITZ,
    PCS_SLOPE,
    PCS_ONE_OVER_K,
    PCS_UNDERSAMPLED,
    PCS_SETUPS
} PcsSetupIndex;

typedef struct {
    char *name;
    GPtrArray *cases;
    double nlshrink_error; /* its mean on these cases */
} PcsSetup;

PcsSetup *pcs_setup_read(PcsSetupIndex index);
void pcs_setup_free(PcsSetup *setup);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcsSetup, pcs_setup_free)

typedef struct {
    double mean_error, geometric_error;
    double median_levy_score;
    double seconds; /* of processor time for one fit */
    guint unconverged;
} PcsScore;

/* Scores a corrector, or with NULL the sample itself, on at most the first `most` cases. */
PcsScore pcs_score_cases(const char *corrector, const GPtrArray *cases, guint most);
GPtrArray *pcs_kind_cases(guint kind, guint64 seed, guint count);

PcsCorrectorInput pcs_case_input(const PcsCase *one);
/* The estimate at default options; free it with g_free. `output` may be NULL. */
double *pcs_case_correct(const PcsCase *one, const char *corrector, PcsCorrectorOutput *output);
