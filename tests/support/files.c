#include "support/support.h"

#include <ftw.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

char *pcs_test_source(const char *path)
{
    return g_build_filename(PCS_SOURCE_DIR, path, NULL);
}

char *pcs_test_build(const char *path)
{
    return g_build_filename(PCS_BUILD_DIR, path, NULL);
}

PcsTestFolder *pcs_test_folder_new(void)
{
    char *folder = g_dir_make_tmp("pcastab-test-XXXXXX", NULL);
    g_assert_nonnull(folder);
    return folder;
}

static int remove_path(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    return remove(path);
}

void pcs_test_folder_free(PcsTestFolder *folder)
{
    g_assert_no_errno(nftw(folder, remove_path, 8, FTW_DEPTH | FTW_PHYS));
    g_free(folder);
}

void pcs_test_write(const char *folder, const char *file, const char *text)
{
    g_autofree char *path = g_build_filename(folder, file, NULL);
    g_autofree char *parent = g_path_get_dirname(path);
    g_assert_no_errno(g_mkdir_with_parents(parent, 0777));
    /* Written in place, a longer old file would keep its tail. */
    remove(path);
    g_assert_true(g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_NONE, 0666, NULL));
}

char *pcs_test_read(const char *folder, const char *file)
{
    g_autofree char *path = g_build_filename(folder, file, NULL);
    char *text = NULL;
    return g_file_get_contents(path, &text, NULL, NULL) ? text : NULL;
}

static int by_name(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

char *pcs_test_snapshot(const char *folder, const char *within)
{
    g_autofree char *root = g_build_filename(folder, within, NULL);
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(paths, g_strdup("."));
    for (guint i = 0; i < paths->len; i++) {
        g_autofree char *path = g_build_filename(root, paths->pdata[i], NULL);
        g_autoptr(GDir) entries = g_dir_open(path, 0, NULL);
        for (const char *name; entries && (name = g_dir_read_name(entries));)
            g_ptr_array_add(paths, g_build_filename(paths->pdata[i], name, NULL));
    }
    g_ptr_array_sort(paths, by_name);
    GString *snapshot = g_string_new(NULL);
    for (guint i = 0; i < paths->len; i++) {
        g_autofree char *text = pcs_test_read(root, paths->pdata[i]);
        if (text)
            g_string_append_printf(snapshot, "== %s\n%s\n", (char *)paths->pdata[i], text);
    }
    return g_string_free(snapshot, FALSE);
}

/* Every cell in order, the header's first. */
static GPtrArray *split_cells(const char *at, gsize *columns)
{
    GPtrArray *cells = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) cell = g_string_new(NULL);
    *columns = 0;
    for (gboolean quoted = FALSE; *at; at++) {
        if (*at == '"' && !(quoted && at[1] == '"')) {
            quoted = !quoted;
        } else if (quoted || (*at != ',' && *at != '\n')) {
            at += *at == '"';
            g_string_append_c(cell, *at);
        } else {
            g_ptr_array_add(cells, g_strdup(cell->str));
            g_string_truncate(cell, 0);
            if (*at == '\n' && *columns == 0)
                *columns = cells->len;
            g_assert_true(*at != '\n' || cells->len % *columns == 0);
        }
    }
    return cells;
}

static gboolean holds_text(const GPtrArray *cells, gsize columns, gsize column)
{
    for (gsize i = columns + column; i < cells->len; i += columns) {
        char *end;
        if (!isfinite(g_ascii_strtod(cells->pdata[i], &end)) || *end)
            return TRUE;
    }
    return FALSE;
}

PcsSheet *pcs_test_read_csv(const char *folder, const char *file)
{
    g_autofree char *text = pcs_test_read(folder, file);
    if (!text)
        g_error("there is no %s in %s", file, folder);
    gsize columns;
    g_autoptr(GPtrArray) cells = split_cells(text, &columns);
    if (columns == 0)
        g_error("%s has no header", file);
    PcsSheet *sheet = pcs_sheet_new(file, NULL);
    for (gsize i = 0; i < columns; i++)
        pcs_sheet_add_column(sheet, cells->pdata[i], holds_text(cells, columns, i));
    for (gsize i = columns; i < cells->len; i++) {
        const char *cell = cells->pdata[i];
        if (pcs_sheet_is_text(sheet, i % columns))
            pcs_sheet_put_text(sheet, cell);
        else
            pcs_sheet_put(sheet, *cell ? g_ascii_strtod(cell, NULL) : NAN);
    }
    return sheet;
}

void pcs_test_assert_contains(const char *text, const char *part)
{
    if (!text || !strstr(text, part))
        g_error("expected \"%s\" in:\n%s", part, text ? text : "(nothing)");
}
