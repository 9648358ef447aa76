/* Draws fresh data sets from a population. */
#include "steps/resampling/simulation.h"

gboolean pcs_population_can_correct(const PcsDataset *data)
{
    return data->method == PCS_METHOD_PCA || (data->method == PCS_METHOD_CA && !data->units);
}

static PcsPcaWorld world_in_variables(const PcsModel *model, const PcsNeeds *needs, PcsPool *pool)
{
    PcsModel *plain = pcs_pool_keep(pool, g_memdup2(model, sizeof *model));
    PcsPca *pca = plain->pca = pcs_pool_keep(pool, g_memdup2(model->pca, sizeof *model->pca));
    plain->lift = (PcsMatrix){0};
    pca->axes = pca->variables;
    pca->table = pca->centred;
    pca->extras.rows = pca->measures.columns = 0;
    return pcs_pca_world(plain, needs, pool);
}

static void group_rows(PcsPopulation *population, PcsPool *pool)
{
    const PcsDataset *data = population->model->data;
    gsize n = data->rows.active, units = data->units ? data->units : n;
    gsize *start = pcs_pool_array(pool, gsize, units + 2);
    population->unit_rows = pcs_pool_array(pool, gsize, n);
    for (gsize i = 0; i < n; i++)
        start[(data->units ? data->unit_of_row[i] : i) + 2]++;
    for (gsize unit = 2; unit < units + 2; unit++)
        start[unit] += start[unit - 1];
    for (gsize i = 0; i < n; i++)
        population->unit_rows[start[(data->units ? data->unit_of_row[i] : i) + 1]++] = i;
    population->unit_start = start;
}

PcsPopulation pcs_population_of(const PcsModel *model, const PcsNeeds *given, PcsPool *pool)
{
    const PcsDataset *data = model->data;
    PcsPopulation population = {model, data->units ? PCS_DRAW_UNITS : PCS_DRAW_OBSERVATIONS,
                                given->world != NULL};
    PcsNeeds needs = {data->rows.active ? population.draw : PCS_DRAW_PARAMETRIC, given->world,
                      given->observations, .frames = PCS_USES(PCS_FRAME_WORLD),
                      .radii = given->radii};
    if (model->ca)
        population.tables = pcs_tables_new(model, &needs, pool);
    else
        group_rows(&population, pool);
    if (model->pca)
        population.pca = world_in_variables(model, &needs, pool);
    return population;
}

void pcs_population_clear(PcsPopulation *population)
{
    pcs_tables_clear(&population->tables);
}

static PcsMargin margin_new(gsize count, PcsPool *pool)
{
    PcsMargin margin = {count, 0, pcs_pool_array(pool, char *, count),
                        pcs_pool_array(pool, gsize, count)};
    for (gsize i = 0; i < count; i++) {
        margin.labels[i] = (char *)"";
        margin.position[i] = i;
    }
    return margin;
}

/* Gives the sample its shape, with the user's columns and rows of its own. */
static void shape_sample(PcsSimulated *sample, gsize rows, gsize columns, PcsPool *pool)
{
    sample->data.rows = margin_new(rows, pool);
    if (sample->data.method != PCS_METHOD_MCA)
        sample->data.columns = margin_new(columns, pool);
    sample->origin = pcs_pool_array(pool, gsize, rows + columns);
    for (gsize i = 0; i < rows + columns; i++)
        sample->origin[i] = i < columns ? i : PCS_NO_POINT;
}

static void draw_gaussian_rows(const PcsPcaWorld *world, PcsRandom *random, PcsSimulated *sample,
                               PcsPool *pool)
{
    gsize n = world->degrees + 1, p = world->root.columns;
    PcsMatrix normals = pcs_pool_matrix(pool, n, world->root.rows),
              rows = pcs_pool_matrix(pool, n, p);
    pcs_random_normals(random, n * normals.columns, normals.at);
    pcs_product(normals, world->root, rows);
    double *noise = pcs_pool_doubles(pool, p);
    for (gsize i = 0; world->noise && i < n; i++) {
        pcs_random_normals(random, p, noise);
        for (gsize j = 0; j < p; j++)
            pcs_row(rows, i)[j] += sqrt(world->noise[j]) * noise[j];
    }
    for (gsize i = 0; world->radii && i < n; i++)
        pcs_scale(pcs_row(rows, i), pcs_row(rows, i), p, pcs_pca_draw_radius(world, random));
    shape_sample(sample, n, p, pool);
    sample->data.values = rows.at;
    /* The rows are independent, and as many as the user's units were worth. */
    sample->data.units = n;
    sample->data.unit_of_row = pcs_pool_array(pool, guint32, n);
    for (gsize i = 0; i < n; i++)
        sample->data.unit_of_row[i] = i;
}

/* Returns the user's row behind each of the sample's, and gives those their units and weights. */
static gsize *draw_rows(const PcsPopulation *population, PcsRandom *random, PcsSimulated *sample,
                        PcsPool *pool)
{
    const PcsDataset *data = population->model->data;
    const gsize *start = population->unit_start;
    gsize units = data->units ? data->units : data->rows.active, n = 0;
    gsize *drawn = pcs_pool_array(pool, gsize, units);
    for (gsize unit = 0; unit < units; unit++) {
        drawn[unit] = pcs_random_below(random, units);
        n += start[drawn[unit] + 1] - start[drawn[unit]];
    }
    shape_sample(sample, n, population->model->n_columns, pool);
    gsize *rows = pcs_pool_array(pool, gsize, n);
    sample->data.units = units;
    sample->data.unit_of_row = pcs_pool_array(pool, guint32, n);
    sample->data.weights = data->weights ? pcs_pool_doubles(pool, n) : NULL;
    for (gsize unit = 0, i = 0; unit < units; unit++)
        for (gsize at = start[drawn[unit]]; at < start[drawn[unit] + 1]; at++, i++) {
            rows[i] = population->unit_rows[at];
            sample->data.unit_of_row[i] = unit;
            if (data->weights)
                sample->data.weights[i] = data->weights[rows[i]];
        }
    return rows;
}

static void copy_rows(PcsMatrix table, const gsize *rows, PcsSimulated *sample, PcsPool *pool)
{
    PcsMatrix values = pcs_pool_matrix(pool, sample->data.rows.active, table.columns);
    for (gsize i = 0; i < values.rows; i++)
        memcpy(pcs_row(values, i), pcs_row(table, rows[i]), table.columns * sizeof(double));
    sample->data.values = values.at;
}

/* Levels that no drawn row has are left out. */
static void copy_answers(const PcsDataset *data, const gsize *rows, PcsSimulated *sample,
                         PcsPool *pool)
{
    gsize n = sample->data.rows.active, first = 0, kept = 0;
    sample->data.active_factors = data->active_factors;
    sample->data.factors = pcs_pool_array(pool, PcsFactor, data->active_factors);
    for (gsize f = 0; f < data->active_factors; f++) {
        const PcsFactor *given = &data->factors[f];
        PcsFactor *factor = &sample->data.factors[f];
        *factor = (PcsFactor){given->name, 0, given->levels, pcs_pool_array(pool, guint32, n), f};
        guint32 *renumbered = pcs_pool_array(pool, guint32, given->n_levels);
        for (gsize i = 0; i < n; i++)
            renumbered[given->codes[rows[i]]] = 1;
        for (guint level = 0; level < given->n_levels; level++)
            if (renumbered[level]) {
                renumbered[level] = factor->n_levels++;
                sample->origin[kept++] = first + level;
            }
        for (gsize i = 0; i < n; i++)
            factor->codes[i] = renumbered[given->codes[rows[i]]];
        first += given->n_levels;
    }
    for (; kept < first; kept++)
        sample->origin[kept] = PCS_NO_POINT;
}

/* Numbers the points of one side that are not empty; the others get PCS_NO_POINT. */
static gsize *number_present(const double *sums, gsize count, gsize *present, PcsPool *pool)
{
    gsize *numbers = pcs_pool_array(pool, gsize, count);
    for (gsize i = 0; i < count; i++)
        numbers[i] = sums[i] > 0 ? (*present)++ : PCS_NO_POINT;
    return numbers;
}

static void copy_units(const PcsDataset *data, const double *times, gsize *const numbers[2],
                       PcsSimulated *sample, PcsPool *pool)
{
    const PcsUnitCounts *given = data->unit_counts;
    gsize width = data->columns.active + data->columns.extra, most = 0, unit = 0, count = 0;
    for (gsize u = 0; u < data->units; u++)
        most += (gsize)times[u] * (given->start[u + 1] - given->start[u]);
    PcsUnitCounts *entries = sample->data.unit_counts = pcs_pool_array(pool, PcsUnitCounts, 1);
    *entries = (PcsUnitCounts){pcs_pool_array(pool, gsize, data->units + 1),
                               pcs_pool_array(pool, guint32, most), pcs_pool_doubles(pool, most)};
    for (gsize u = 0; u < data->units; u++)
        for (gsize copy = 0; copy < (gsize)times[u]; copy++) {
            for (gsize e = given->start[u]; e < given->start[u + 1]; e++) {
                gsize i = given->cell[e] / width, j = given->cell[e] % width;
                if (i >= data->rows.active || j >= data->columns.active || given->count[e] <= 0)
                    continue;
                entries->cell[count] = numbers[0][i] * sample->data.columns.active + numbers[1][j];
                entries->count[count++] = given->count[e];
            }
            entries->start[++unit] = count;
        }
    sample->data.units = data->units;
}

static void draw_table(const PcsPopulation *population, PcsRandom *random, PcsSimulated *sample,
                       PcsPool *pool)
{
    const PcsModel *model = population->model;
    const PcsCa *ca = model->ca;
    PcsCaCounts counts = pcs_ca_counts_new(ca, pool);
    double *times = pcs_pool_doubles(pool, population->tables.items + 1);
    pcs_tables_draw(&population->tables, random, &counts, times);
    gsize rows = 0, columns = 0, all_rows = model->data->rows.active;
    gsize *numbers[2] = {
        number_present(counts.sums[ca->row_side], all_rows, &rows, pool),
        number_present(counts.sums[1 - ca->row_side], model->n_columns, &columns, pool)};
    shape_sample(sample, rows, columns, pool);
    sample->data.values = pcs_pool_doubles(pool, rows * columns);
    for (gsize i = 0; i < all_rows; i++)
        for (gsize j = 0; numbers[0][i] != PCS_NO_POINT && j < model->n_columns; j++) {
            if (numbers[1][j] == PCS_NO_POINT)
                continue;
            sample->data.values[numbers[0][i] * columns + numbers[1][j]] =
                counts.cells[pcs_ca_cell(ca, i, j)];
            sample->origin[numbers[1][j]] = j;
            sample->origin[columns + numbers[0][i]] = model->first_row + i;
        }
    if (population->draw == PCS_DRAW_UNITS)
        copy_units(model->data, times, numbers, sample, pool);
}

PcsSimulated pcs_population_draw(const PcsPopulation *population, PcsRandom *random, PcsPool *pool)
{
    const PcsModel *model = population->model;
    PcsSimulated sample = {{model->data->source, PCS_LAYOUT_TABLE, model->method}};
    if (model->ca)
        draw_table(population, random, &sample, pool);
    else if (model->mca)
        copy_answers(model->data, draw_rows(population, random, &sample, pool), &sample, pool);
    else if (population->pca.gaussian)
        draw_gaussian_rows(&population->pca, random, &sample, pool);
    else
        copy_rows(population->pca.model->pca->table, draw_rows(population, random, &sample, pool),
                  &sample, pool);
    return sample;
}
