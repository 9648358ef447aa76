/* Every figure but the maps. Each function adds those that the results allow, or none. */
#pragma once

#include "output/report/atlas.h"
#include "output/report/plot.h"

#define PCS_TOPIC_MAP "Map"
#define PCS_TOPIC_COORDINATES "Coordinates"
#define PCS_TOPIC_EIGENVALUES "Eigenvalues"
#define PCS_TOPIC_SIMULATIONS "Simulations"

void pcs_chart_coordinates(GPtrArray *drawings, const PcsAtlas *atlas);
void pcs_chart_scree(GPtrArray *drawings, const PcsResults *results);
void pcs_chart_shares(GPtrArray *drawings, const PcsSection *intervals);
void pcs_chart_correction(GPtrArray *drawings, const PcsSection *correction);
void pcs_chart_sweep(GPtrArray *drawings, const PcsSection *sweep);
void pcs_chart_coverage(GPtrArray *drawings, const PcsSection *coverage,
                        const PcsSection *analysis);
void pcs_chart_comparison(GPtrArray *drawings, const PcsSection *comparison);
