#include "output/inventory.h"

#include "base/fail.h"
#include "output/record.h"

#include <string.h>
#include <sys/stat.h>

static gboolean holds(const GPtrArray *paths, const char *path)
{
    return g_ptr_array_find_with_equal_func((GPtrArray *)paths, path, g_str_equal, NULL);
}

static gboolean holds_any_within(const GPtrArray *paths, const char *folder)
{
    const gsize length = strlen(folder);
    for (guint i = 0; i < paths->len; i++) {
        const char *path = paths->pdata[i];
        if (strncmp(path, folder, length) == 0 && path[length] == '/')
            return TRUE;
    }
    return FALSE;
}

/* The type bits of the thing itself, even if it is a link; 0 if there is nothing. */
static mode_t type_of(const char *folder, const char *path)
{
    g_autofree char *whole = g_build_filename(folder, path, NULL);
    struct stat status;
    return lstat(whole, &status) == 0 ? status.st_mode & S_IFMT : 0;
}

static void sort_entries(PcsInventory *inventory, const char *folder, const char *within,
                         const GPtrArray *recorded)
{
    g_autofree char *whole = g_build_filename(folder, within, NULL);
    g_autoptr(GDir) entries = g_dir_open(whole, 0, NULL);
    inventory->other_folders |= !entries;
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *path = g_build_filename(within, name, NULL);
        const mode_t type = type_of(folder, path);
        if (strcmp(path, PCS_STAGE_NAME) == 0)
            continue;
        if (S_ISREG(type) && holds(recorded, path))
            g_ptr_array_insert(inventory->own_files, strcmp(path, PCS_RECORD_FILE) == 0 ? 0 : -1,
                               g_strdup(path));
        else if (!S_ISDIR(type))
            g_ptr_array_add(inventory->other_files, g_strdup(path));
        else if (holds_any_within(recorded, path))
            g_ptr_array_add(inventory->own_folders, g_strdup(path));
        else
            inventory->other_folders = TRUE;
    }
}

PcsInventory *pcs_inventory_take(const char *folder)
{
    static const char *const records[] = {PCS_RECORD_FILE, PCS_JOURNAL_FILE};
    g_autoptr(GPtrArray) recorded = g_ptr_array_new_with_free_func(g_free);
    for (gsize i = 0; i < G_N_ELEMENTS(records); i++) {
        g_autofree char *path = g_build_filename(folder, records[i], NULL);
        if (pcs_record_read_files(path, recorded))
            g_ptr_array_add(recorded, g_strdup(records[i]));
    }
    PcsInventory *inventory = g_new0(PcsInventory, 1);
    inventory->own_files = g_ptr_array_new_with_free_func(g_free);
    inventory->own_folders = g_ptr_array_new_with_free_func(g_free);
    inventory->other_files = g_ptr_array_new_with_free_func(g_free);
    sort_entries(inventory, folder, "", recorded);
    for (guint i = 0; i < inventory->own_folders->len; i++)
        sort_entries(inventory, folder, inventory->own_folders->pdata[i], recorded);
    return inventory;
}

void pcs_inventory_free(PcsInventory *inventory)
{
    g_ptr_array_unref(inventory->own_files);
    g_ptr_array_unref(inventory->own_folders);
    g_ptr_array_unref(inventory->other_files);
    g_free(inventory);
}

/* The file itself or a folder on the way to it, if something else stands there; else NULL. */
static char *obstacle(const PcsInventory *inventory, const char *folder, const char *file)
{
    for (const char *end = file; *end; end += *end == '/') {
        end += strcspn(end, "/");
        g_autofree char *path = g_strndup(file, end - file);
        const mode_t type = type_of(folder, path);
        if (type && !(*end == '/' ? S_ISDIR(type) : holds(inventory->own_files, path)))
            return g_steal_pointer(&path);
    }
    return NULL;
}

gboolean pcs_inventory_check_room(const PcsInventory *inventory, const char *folder,
                                  const GPtrArray *files, GError **error)
{
    for (guint i = 0; i <= files->len; i++) {
        g_autofree char *path =
            obstacle(inventory, folder, i < files->len ? files->pdata[i] : PCS_RECORD_FILE);
        if (path)
            return pcs_fail(error, PCS_ERROR_INPUT,
                            "%s/%s: a result would replace this, and no " PCS_RECORD_FILE
                            " there says that pcastab wrote it; move it, or choose another folder "
                            "with -o",
                            folder, path);
    }
    return TRUE;
}
