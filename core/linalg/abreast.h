/* Every eigenpair of several small symmetric matrices at once, one in each vector lane. Alone, such
 * a matrix keeps the processor waiting for one square root after another. */
#pragma once

#include "linalg/dense.h"

enum { PCS_ABREAST = 16 };

/* One thread's workspace. */
typedef struct PcsAbreast PcsAbreast;

/* Whether matrices of this order are solved faster so than one at a time. */
gboolean pcs_abreast_suits(gsize order);

PcsAbreast *pcs_abreast_new(gsize order); /* free with g_free */

/* Copies the upper triangle of the matrix for a lane below PCS_ABREAST. */
void pcs_abreast_put(PcsAbreast *solver, gsize lane, PcsMatrix matrix);
/* Solves the first `count` lanes. No lane's result depends on another's. */
void pcs_abreast_solve(PcsAbreast *solver, gsize count);
/* Gives a lane's vectors.rows largest eigenvalues and their unit eigenvectors. FALSE if its matrix
 * is zero, not finite or too extreme to square, and needs another solver. */
gboolean pcs_abreast_take(const PcsAbreast *solver, gsize lane, double *values, PcsMatrix vectors);
