/* The maps, measured with their own tick marks against the result files. */
#include "report/reader.h"

#include <math.h>
#include <string.h>

#define HAIR_EYE "[data]\nfile = hair-eye/hair-eye.csv\n[analysis]\nmethod = ca\naxes = 3\n"

static double cell(const PcsSheet *sheet, gsize row, const char *column)
{
    return pcs_sheet_number(sheet, row, pcs_sheet_find(sheet, column));
}

static gboolean same_text(const PcsSheet *a, gsize row_a, const PcsSheet *b, gsize row_b,
                          const char *column)
{
    return g_str_equal(pcs_sheet_text(a, row_a, pcs_sheet_find(a, column)),
                       pcs_sheet_text(b, row_b, pcs_sheet_find(b, column)));
}

static gsize find_region(const PcsSheet *regions, const PcsSheet *points, gsize point, int x, int y)
{
    gsize row = 0;
    while (row < pcs_sheet_rows(regions) &&
           !(same_text(regions, row, points, point, "set") &&
             same_text(regions, row, points, point, "label") && cell(regions, row, "axis_x") == x &&
             cell(regions, row, "axis_y") == y))
        row++;
    g_assert_cmpuint(row, <, pcs_sheet_rows(regions));
    return row;
}

/* All along the drawn outline, (z - center)' S^-1 (z - center) is the critical value. */
static void check_outline(const Element *ellipse, const Ruler *ruler, const PcsSheet *regions,
                          gsize row)
{
    double turn = svg_transform(ellipse, "rotate", 0) * G_PI / 180;
    double var_x = cell(regions, row, "var_x"), var_y = cell(regions, row, "var_y");
    double cov = cell(regions, row, "cov_xy");
    for (int i = 0; i < 24; i++) {
        double u = svg_number(ellipse, "rx") * cos(i * G_PI / 12);
        double v = svg_number(ellipse, "ry") * sin(i * G_PI / 12);
        double across = svg_transform(ellipse, "translate", 0) + u * cos(turn) - v * sin(turn);
        double down = svg_transform(ellipse, "translate", 1) + u * sin(turn) + v * cos(turn);
        double x = ruler_read(ruler, 0, across) - cell(regions, row, "center_x");
        double y = ruler_read(ruler, 1, down) - cell(regions, row, "center_y");
        double form =
            (var_y * x * x - 2 * cov * x * y + var_x * y * y) / (var_x * var_y - cov * cov);
        g_assert_cmpfloat_with_epsilon(form / cell(regions, row, "critical"), 1, 0.01);
    }
}

static void check_ellipses(const char *folder, const char *step, int x, int y)
{
    g_autofree char *map = g_strdup_printf("out/map-%d-%d-%s.svg", x, y, step);
    g_autofree char *csv = g_strdup_printf("out/%s/regions.csv", step);
    g_autofree char *text = pcs_test_read(folder, map);
    g_assert_nonnull(text);
    g_autoptr(GPtrArray) elements = svg_read(text);
    g_autoptr(PcsSheet) regions = pcs_test_read_csv(folder, csv);
    g_autoptr(PcsSheet) points = pcs_test_read_csv(folder, "out/points.csv");
    Ruler ruler = svg_ruler(elements);
    g_assert_cmpuint(svg_count(elements, "ellipse", NULL), ==, pcs_sheet_rows(points));
    for (guint i = 0; i < elements->len; i++) {
        const Element *element = elements->pdata[i];
        if (g_str_equal(element->name, "ellipse"))
            check_outline(element, &ruler, regions,
                          find_region(regions, points, svg_number(element, "data-point"), x, y));
    }
}

static void test_ellipses_match_regions(void)
{
    g_autoptr(PcsTestFolder) folder = pcs_test_folder_new();
    g_autofree char *examples = pcs_test_source("examples");
    g_autofree char *table = pcs_test_read(examples, "hair-eye/hair-eye.csv");
    pcs_test_write(folder, "hair-eye/hair-eye.csv", table);
    pcs_test_write(folder, "study.ini",
                   HAIR_EYE "[stability a]\nresampler = partial\nreplicates = 200\nlevel = 0.8\n"
                            "[stability b]\nresampler = calibrated\nreplicates = 200\n");
    g_autoptr(PcsTestOutcome) outcome = pcs_test_command(folder, "run study.ini -o out");
    pcs_test_assert_status(outcome, 0);
    for (int y = 2; y <= 3; y++)
        for (int x = 1; x < y; x++) {
            check_ellipses(folder, "a", x, y);
            check_ellipses(folder, "b", x, y);
        }
}

static const PcsSheet *points_of(const PcsResults *results)
{
    return pcs_section_sheet(pcs_results_section(results, "analysis"), "points");
}

static void test_labels_stand_at_their_points(void)
{
    g_autoptr(PcsResults) results = pcs_test_run(NULL, HAIR_EYE);
    g_autoptr(GHashTable) files = report_files(results);
    g_autoptr(GPtrArray) elements = svg_read(report_file(files, "map-1-3.svg"));
    const PcsSheet *points = points_of(results);
    Ruler ruler = svg_ruler(elements);
    g_assert_cmpfloat_with_epsilon(ruler.slope[0] / -ruler.slope[1], 1, 1e-3);
    g_assert_cmpuint(svg_count(elements, "text", "Axis 1 (89.4%)"), ==, 1);
    guint found = 0;
    for (guint i = 0; i < elements->len; i++) {
        const Element *label = elements->pdata[i], *mark = label->parent;
        if (!g_str_equal(label->name, "text") || !*svg_attribute(mark, "data-point"))
            continue;
        gsize row = svg_number(mark, "data-point");
        g_assert_cmpstr(label->text->str, ==,
                        pcs_sheet_text(points, row, pcs_sheet_find(points, "label")));
        g_assert_cmpfloat_with_epsilon(ruler_read(&ruler, 0, svg_transform(mark, "translate", 0)),
                                       cell(points, row, "axis1"), 1e-3);
        g_assert_cmpfloat_with_epsilon(ruler_read(&ruler, 1, svg_transform(mark, "translate", 1)),
                                       cell(points, row, "axis3"), 1e-3);
        found++;
    }
    g_assert_cmpuint(found, ==, 8);
}

static void test_steps_share_a_scale(void)
{
    g_autoptr(PcsResults) results = pcs_test_run(
        NULL, HAIR_EYE "[stability a]\nresampler = total-1\nreplicates = 100\nlevel = 0.999\n"
                       "[stability b]\nresampler = total-3\nreplicates = 100\nlevel = 0.5\n");
    g_autoptr(GHashTable) files = report_files(results);
    g_autoptr(GPtrArray) a = svg_read(report_file(files, "map-1-2-a.svg"));
    g_autoptr(GPtrArray) b = svg_read(report_file(files, "map-1-2-b.svg"));
    Ruler one = svg_ruler(a), other = svg_ruler(b);
    g_assert_cmpmem(&one, sizeof one, &other, sizeof other);
}

static void test_circle_only_when_scaled(void)
{
    for (guint scaled = 0; scaled <= 1; scaled++) {
        g_autoptr(PcsResults) results =
            pcs_test_run(NULL, "[data]\nfile = scores/scores.csv\n[analysis]\nscale = %s\n",
                         scaled ? "true" : "false");
        g_autoptr(GHashTable) files = report_files(results);
        g_autoptr(GPtrArray) elements = svg_read(report_file(files, "variables-1-2.svg"));
        g_assert_cmpuint(svg_count(elements, "circle", NULL), ==, scaled);
        for (guint i = 0; i < elements->len; i++)
            if (g_str_equal(((Element *)elements->pdata[i])->name, "circle"))
                g_assert_cmpfloat_with_epsilon(
                    svg_number(elements->pdata[i], "r") * svg_ruler(elements).slope[0], 1, 1e-3);
    }
}

/* The straight strokes that lie under the points. */
static guint count_strokes(const GPtrArray *elements)
{
    guint strokes = 0;
    for (guint i = 0; i < elements->len; i++) {
        const Element *element = elements->pdata[i], *layer = element;
        while (layer && !g_str_equal(svg_attribute(layer, "class"), "world"))
            layer = layer->parent;
        for (const char *at = svg_attribute(element, "d"); layer && *at; at++)
            strokes += *at == 'L';
    }
    return strokes;
}

static void test_variables_are_arrows(void)
{
    g_autoptr(PcsResults) results = pcs_test_run(NULL, "[data]\nfile = scores/scores.csv\n");
    g_autoptr(GHashTable) files = report_files(results);
    g_autoptr(GPtrArray) elements = svg_read(report_file(files, "variables-1-2.svg"));
    g_assert_cmpuint(count_strokes(elements), ==, 5);
}

static void test_graph_has_its_edges(void)
{
    g_autoptr(PcsTestFolder) folder = pcs_test_folder_new();
    pcs_test_write(folder, "g.csv", "from,to\na,b\nb,c\nc,d\nd,e\ne,a\na,c\ne,f\n");
    g_autoptr(PcsResults) results =
        pcs_test_run(folder, "[data]\nfile = g.csv\nlayout = edges\n[analysis]\nmethod = ca\n");
    g_autoptr(GHashTable) files = report_files(results);
    g_autoptr(GPtrArray) elements = svg_read(report_file(files, "map-1-2.svg"));
    g_assert_cmpuint(count_strokes(elements), ==, 7);
    g_assert_cmpuint(svg_count(elements, "text", "f"), ==, 1);
}

static void test_symmetric_table_has_one_set(void)
{
    g_autoptr(PcsResults) results =
        pcs_test_run(NULL, "[data]\nfile = lattice/lattice.csv\n[analysis]\nmethod = ca\n");
    g_autoptr(GHashTable) files = report_files(results);
    g_autoptr(GPtrArray) elements = svg_read(report_file(files, "map-1-2.svg"));
    g_assert_cmpuint(svg_count(elements, "text", "v13"), ==, 1);
}

static void test_one_axis(void)
{
    g_autoptr(PcsTestFolder) folder = pcs_test_folder_new();
    pcs_test_write(folder, "t.csv", "who,yes,no,maybe\nmen,30,12,9\nwomen,14,31,10\n");
    g_autoptr(PcsResults) results =
        pcs_test_run(folder, "[data]\nfile = t.csv\n[analysis]\nmethod = ca\n"
                             "[stability s]\nresampler = partial\nreplicates = 100\n");
    g_autoptr(GHashTable) files = report_files(results);
    g_autoptr(GPtrArray) elements = svg_read(report_file(files, "coordinates.svg"));
    static const char *const texts[] = {"men",   "women",           "yes",    "no",
                                        "maybe", "Axis 1 (100.0%)", "s (95%)"};
    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++)
        g_assert_cmpuint(svg_count(elements, "text", texts[i]), ==, 1);
    g_assert_null(strstr(report_file(files, "report.html"), "id=\"map\""));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/maps/ellipses-match-regions", test_ellipses_match_regions);
    g_test_add_func("/maps/labels-stand-at-their-points", test_labels_stand_at_their_points);
    g_test_add_func("/maps/steps-share-a-scale", test_steps_share_a_scale);
    g_test_add_func("/maps/circle-only-when-scaled", test_circle_only_when_scaled);
    g_test_add_func("/maps/variables-are-arrows", test_variables_are_arrows);
    g_test_add_func("/maps/graph-has-its-edges", test_graph_has_its_edges);
    g_test_add_func("/maps/symmetric-table-has-one-set", test_symmetric_table_has_one_set);
    g_test_add_func("/maps/one-axis", test_one_axis);
    return g_test_run();
}
