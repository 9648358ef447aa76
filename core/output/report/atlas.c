#include "output/report/atlas.h"

#include "output/report/lookup.h"
#include "output/report/words.h"

#include <math.h>

#define MOST_PLANES 28
#define FEWEST_PLANES 3
/* Marked points, over all planes and steps, that keep the page to a size that can be mailed. */
#define MARK_BUDGET 5000

static void group_clear(gpointer group)
{
    g_array_unref(((PcsGroup *)group)->points);
}

static PcsView view_of(const PcsSection *analysis, const char *set)
{
    gboolean is_row = g_str_equal(set, "row");
    if (pcs_figure_is(analysis, "method", "pca"))
        return g_str_equal(set, "column") ? (PcsView){"variables", "Variables", TRUE}
                                          : (PcsView){"observations", "Observations"};
    if (pcs_figure_is(analysis, "method", "mca"))
        return is_row ? (PcsView){"individuals", "Individuals"}
                      : (PcsView){"categories", "Categories"};
    return (PcsView){"map", "Map"};
}

static guint find_view(PcsAtlas *atlas, const char *set)
{
    PcsView view = view_of(atlas->analysis, set);
    for (guint i = 0; i < atlas->views->len; i++)
        if (g_str_equal(g_array_index(atlas->views, PcsView, i).name, view.name))
            return i;
    g_array_append_val(atlas->views, view);
    return atlas->views->len - 1;
}

static void add_group(PcsAtlas *atlas, const char *set, guint series, gboolean supplementary)
{
    PcsGroup group = {set, supplementary, pcs_words_set(atlas->analysis, set, FALSE),
                      pcs_words_set(atlas->analysis, set, TRUE), pcs_style_series(series)};
    group.points = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint point = 0; point < pcs_find_rows(atlas->points); point++)
        if (pcs_cell_is(atlas->points, point, "set", set) &&
            pcs_cell_is(atlas->points, point, "role", "supplementary") == supplementary &&
            !isnan(pcs_atlas_value(atlas, point, PCS_COORDINATE, 1)))
            g_array_append_val(group.points, point);
    if (group.points->len == 0) {
        group_clear(&group);
        return;
    }
    group.view = find_view(atlas, set);
    /* Supplementary columns tend to lie in the thick of the active ones. */
    if (supplementary && g_str_equal(set, "column"))
        group.style.colour = pcs_style_series(3).colour;
    group.style.hollow = supplementary;
    group.style.line = 0;
    group.style.dash = supplementary ? "4 2.5" : NULL;
    g_array_append_val(atlas->groups, group);
}

/* Whether each column lies on the row of its name, as in a symmetric table. */
static gboolean has_twin_sets(const PcsAtlas *atlas)
{
    gssize unmatched = 0;
    for (guint point = 0; point < pcs_find_rows(atlas->points); point++) {
        if (!pcs_cell_is(atlas->points, point, "set", "column")) {
            unmatched++;
            continue;
        }
        gssize twin = pcs_atlas_find(atlas, "row", pcs_atlas_label(atlas, point));
        for (int axis = 1; axis <= atlas->axes; axis++)
            if (twin < 0 || !(fabs(pcs_atlas_value(atlas, point, PCS_COORDINATE, axis) -
                                   pcs_atlas_value(atlas, twin, PCS_COORDINATE, axis)) < 1e-8))
                return FALSE;
        unmatched--;
    }
    return unmatched == 0 && pcs_figure_is(atlas->analysis, "method", "ca");
}

/* Where rows and columns are the same things, one set is enough: that with regions. */
static const char *redundant_set(const PcsAtlas *atlas)
{
    if (!pcs_figure_is(atlas->analysis, "layout", "edges") && !atlas->twins)
        return "";
    const PcsSection *step = atlas->steps->len ? atlas->steps->pdata[0] : NULL;
    return pcs_cell_is(pcs_find_sheet(step, "regions"), 0, "set", "column") ? "row" : "column";
}

/* Columns come first: their map is the one to open on, and their labels have first pick. */
static void add_groups(PcsAtlas *atlas)
{
    static const struct {
        const char *set;
        guint series;
    } sets[] = {{"column", 1}, {"category", 2}, {"row", 0}};
    for (gsize i = 0; i < G_N_ELEMENTS(sets); i++)
        if (!g_str_equal(sets[i].set, redundant_set(atlas))) {
            add_group(atlas, sets[i].set, sets[i].series, FALSE);
            add_group(atlas, sets[i].set, sets[i].series, TRUE);
        }
}

static gssize find_column(const PcsSheet *points, PcsMeasure measure, int axis)
{
    static const char *const prefixes[] = {"axis", "contribution", "cos2_"};
    g_autofree char *name = g_strdup_printf("%s%d", prefixes[measure], axis);
    return points ? pcs_sheet_find(points, name) : -1;
}

static void find_columns(PcsAtlas *atlas)
{
    while (find_column(atlas->points, PCS_COORDINATE, atlas->axes + 1) >= 0)
        atlas->axes++;
    atlas->columns = g_new(gssize, 3 * atlas->axes);
    for (int i = 0; i < 3 * atlas->axes; i++)
        atlas->columns[i] = find_column(atlas->points, i % 3, i / 3 + 1);
}

static char *key_of(const char *set, const char *label)
{
    return g_strconcat(set, "\n", label, NULL);
}

static void index_labels(PcsAtlas *atlas)
{
    guint count = pcs_find_rows(atlas->points);
    atlas->namesake = g_new0(guint, count);
    for (guint point = count; point-- > 0;) {
        char *key =
            key_of(pcs_cell_text(atlas->points, point, "set"), pcs_atlas_label(atlas, point));
        guint next = GPOINTER_TO_UINT(g_hash_table_lookup(atlas->by_label, key));
        atlas->namesake[point] = next ? next - 1 : 0;
        g_hash_table_insert(atlas->by_label, key, GUINT_TO_POINTER(point + 1));
    }
}

static void choose_planes(PcsAtlas *atlas)
{
    guint marks = 1;
    for (guint i = 0; i < atlas->groups->len; i++) {
        guint count = g_array_index(atlas->groups, PcsGroup, i).points->len;
        marks += MIN(count, PCS_MOST_MARKED) * MAX(1, atlas->steps->len);
    }
    guint most = CLAMP(MARK_BUDGET / marks, FEWEST_PLANES, MOST_PLANES);
    for (PcsPlane plane = {1, 2}; plane.y <= atlas->axes; plane.y++)
        for (plane.x = 1; plane.x < plane.y && atlas->planes->len < most; plane.x++)
            g_array_append_val(atlas->planes, plane);
}

/* Groups take turns, so that a large one cannot crowd out a small one. */
static void rank_points(PcsAtlas *atlas)
{
    static const int axes[] = {1, 2, 3};
    guint count = pcs_find_rows(atlas->points), longest = 0;
    g_autoptr(GPtrArray) queues = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint g = 0; g < atlas->groups->len; g++) {
        const PcsGroup *group = &g_array_index(atlas->groups, PcsGroup, g);
        g_ptr_array_add(queues, pcs_atlas_rank(atlas, group, axes, MIN(atlas->axes, 3)));
        longest = MAX(longest, group->points->len);
    }
    atlas->ranking = g_array_new(FALSE, FALSE, sizeof(PcsRanked));
    atlas->rank_of = g_new(guint, count);
    for (guint point = 0; point < count; point++)
        atlas->rank_of[point] = G_MAXUINT;
    for (guint turn = 0; turn < longest; turn++)
        for (guint g = 0; g < queues->len; g++) {
            const GArray *queue = queues->pdata[g];
            if (turn >= queue->len)
                continue;
            PcsRanked ranked = {g_array_index(queue, guint, turn), g};
            atlas->rank_of[ranked.point] = atlas->ranking->len;
            g_array_append_val(atlas->ranking, ranked);
        }
}

PcsAtlas *pcs_atlas_new(const PcsResults *results)
{
    PcsAtlas *atlas = g_new0(PcsAtlas, 1);
    atlas->analysis = pcs_results_section(results, "analysis");
    atlas->points = pcs_find_sheet(atlas->analysis, "points");
    atlas->views = g_array_new(FALSE, FALSE, sizeof(PcsView));
    atlas->groups = g_array_new(FALSE, FALSE, sizeof(PcsGroup));
    g_array_set_clear_func(atlas->groups, group_clear);
    atlas->steps = pcs_find_sections(results, "stability");
    atlas->planes = g_array_new(FALSE, FALSE, sizeof(PcsPlane));
    atlas->regions = g_ptr_array_new_with_free_func((GDestroyNotify)g_hash_table_unref);
    atlas->hulls = g_ptr_array_new_with_free_func((GDestroyNotify)g_hash_table_unref);
    atlas->by_label = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    find_columns(atlas);
    index_labels(atlas);
    atlas->twins = has_twin_sets(atlas);
    add_groups(atlas);
    rank_points(atlas);
    choose_planes(atlas);
    for (guint step = 0; step < atlas->steps->len; step++)
        for (guint i = 0; i < atlas->planes->len; i++) {
            const PcsSection *section = atlas->steps->pdata[step];
            PcsPlane plane = g_array_index(atlas->planes, PcsPlane, i);
            g_ptr_array_add(atlas->regions,
                            pcs_atlas_index(atlas, pcs_find_sheet(section, "regions"), plane));
            g_ptr_array_add(atlas->hulls,
                            pcs_atlas_index(atlas, pcs_find_sheet(section, "hulls"), plane));
        }
    return atlas;
}

void pcs_atlas_free(PcsAtlas *atlas)
{
    g_array_unref(atlas->views);
    g_array_unref(atlas->groups);
    g_ptr_array_unref(atlas->steps);
    g_array_unref(atlas->planes);
    g_ptr_array_unref(atlas->regions);
    g_ptr_array_unref(atlas->hulls);
    g_hash_table_unref(atlas->by_label);
    g_array_unref(atlas->ranking);
    g_free(atlas->rank_of);
    g_free(atlas->columns);
    g_free(atlas->namesake);
    g_free(atlas);
}

double pcs_atlas_value(const PcsAtlas *atlas, guint point, PcsMeasure measure, int axis)
{
    if (axis < 1 || axis > atlas->axes)
        return NAN;
    double value = pcs_sheet_number(atlas->points, point, atlas->columns[3 * (axis - 1) + measure]);
    return isfinite(value) ? value : NAN;
}

const char *pcs_atlas_label(const PcsAtlas *atlas, guint point)
{
    return pcs_cell_text(atlas->points, point, "label");
}

gssize pcs_atlas_find(const PcsAtlas *atlas, const char *set, const char *label)
{
    g_autofree char *key = key_of(set, label);
    return (gssize)GPOINTER_TO_UINT(g_hash_table_lookup(atlas->by_label, key)) - 1;
}

char *pcs_atlas_axis_title(const PcsAtlas *atlas, int axis)
{
    double share = pcs_cell(pcs_find_sheet(atlas->analysis, "eigenvalues"), axis - 1, "share");
    return isnan(share) ? g_strdup_printf("Axis %d", axis)
                        : g_strdup_printf("Axis %d (%s)", axis, pcs_words_percent(share).text);
}

static int by_weight(gconstpointer a, gconstpointer b, gpointer data)
{
    const double *weights = data;
    double left = weights[*(const guint *)a], right = weights[*(const guint *)b];
    return (left < right) - (left > right);
}

GArray *pcs_atlas_rank(const PcsAtlas *atlas, const PcsGroup *group, const int *axes, int count)
{
    g_autofree double *weights = g_new(double, pcs_find_rows(atlas->points));
    for (guint i = 0; i < group->points->len; i++) {
        guint point = g_array_index(group->points, guint, i);
        double mass = pcs_cell(atlas->points, point, "mass"), square = 0;
        for (int k = 0; k < count; k++)
            square += pow(pcs_atlas_value(atlas, point, PCS_COORDINATE, axes[k]), 2);
        weights[point] = fmax(0, group->supplementary || isnan(mass) ? square : mass * square);
    }
    GArray *ranked = g_array_copy(group->points);
    g_array_sort_with_data(ranked, by_weight, weights);
    return ranked;
}

static gboolean is_about(const PcsSheet *sheet, gsize row, PcsPlane plane)
{
    if (plane.y == 0)
        return pcs_cell(sheet, row, "axis") == plane.x;
    return pcs_cell(sheet, row, "axis_x") == plane.x && pcs_cell(sheet, row, "axis_y") == plane.y &&
           !(pcs_cell(sheet, row, "vertex") > pcs_cell(sheet, row - 1, "vertex"));
}

PcsRowIndex *pcs_atlas_index(const PcsAtlas *atlas, const PcsSheet *sheet, PcsPlane plane)
{
    PcsRowIndex *index = g_hash_table_new(NULL, NULL);
    /* Labels may repeat. Such points and their rows come in the same order. */
    g_autoptr(GHashTable) next_namesake = g_hash_table_new(NULL, NULL);
    for (gsize row = 0; row < pcs_find_rows(sheet); row++) {
        if (!is_about(sheet, row, plane))
            continue;
        gssize first = pcs_atlas_find(atlas, pcs_cell_text(sheet, row, "set"),
                                      pcs_cell_text(sheet, row, "label"));
        if (first < 0)
            continue;
        guint next = GPOINTER_TO_UINT(g_hash_table_lookup(next_namesake, GUINT_TO_POINTER(first)));
        guint point = next ? next : (guint)first;
        if (atlas->namesake[point])
            g_hash_table_insert(next_namesake, GUINT_TO_POINTER(first),
                                GUINT_TO_POINTER(atlas->namesake[point]));
        g_hash_table_insert(index, GUINT_TO_POINTER(point), GSIZE_TO_POINTER(row + 1));
    }
    return index;
}

gsize pcs_row_of(PcsRowIndex *index, guint point)
{
    return GPOINTER_TO_SIZE(g_hash_table_lookup(index, GUINT_TO_POINTER(point))) - 1;
}

/* The half-axes are the roots of `critical` times the covariance's eigenvalues. */
gboolean pcs_atlas_ellipse(const PcsAtlas *atlas, guint step, guint plane, guint point,
                           PcsEllipse *ellipse)
{
    if (step >= atlas->steps->len)
        return FALSE;
    const PcsSheet *regions = pcs_find_sheet(atlas->steps->pdata[step], "regions");
    gsize row = pcs_row_of(atlas->regions->pdata[step * atlas->planes->len + plane], point);
    double var_x = pcs_cell(regions, row, "var_x"), var_y = pcs_cell(regions, row, "var_y");
    double cov = pcs_cell(regions, row, "cov_xy"), critical = pcs_cell(regions, row, "critical");
    double mean = (var_x + var_y) / 2, spread = hypot((var_x - var_y) / 2, cov);
    *ellipse = (PcsEllipse){
        .x = pcs_cell(regions, row, "center_x"),
        .y = pcs_cell(regions, row, "center_y"),
        .major = sqrt(critical * (mean + spread)),
        .minor = sqrt(critical * fmax(0, mean - spread)),
        .degrees = atan2(2 * cov, var_x - var_y) * 90 / G_PI,
        .half_width = sqrt(critical * var_x),
        .half_height = sqrt(critical * var_y),
        .holds_origin = pcs_cell(regions, row, "holds_origin") > 0,
    };
    return isfinite(ellipse->x + ellipse->y + ellipse->major + ellipse->minor);
}
