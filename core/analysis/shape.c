/* The sizes of an analysis that need no fit. */
#include "analysis/model.h"

gsize pcs_dataset_columns(const PcsDataset *data)
{
    if (data->layout == PCS_LAYOUT_SPECTRUM)
        return data->variables;
    if (data->method != PCS_METHOD_MCA)
        return data->columns.active;
    gsize categories = 0;
    for (gsize f = 0; f < data->active_factors; f++)
        categories += data->factors[f].n_levels;
    return categories;
}

gsize pcs_dataset_dimension(const PcsDataset *data)
{
    gsize columns = pcs_dataset_columns(data);
    if (data->method == PCS_METHOD_CA)
        return MIN(data->rows.active, columns) - 1;
    return data->method == PCS_METHOD_MCA ? columns - data->active_factors : columns;
}

double pcs_dataset_observations(const PcsDataset *data)
{
    if (data->method == PCS_METHOD_CA)
        return pcs_sum(data->values, data->rows.active * data->columns.active);
    return data->layout == PCS_LAYOUT_TABLE ? data->rows.active : data->observations;
}

gsize pcs_dataset_rank_bound(const PcsDataset *data)
{
    gsize dimension = pcs_dataset_dimension(data);
    if (data->method == PCS_METHOD_CA)
        return dimension;
    while (data->layout == PCS_LAYOUT_SPECTRUM && dimension && data->values[dimension - 1] == 0)
        dimension--;
    return MIN(dimension, (gsize)pcs_dataset_observations(data) - 1);
}
