#include "output/replace.h"

#include "output/record.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A folder with more of the user's own files than this is a place of work, and must stay put. */
enum { MOST_CARRIED_FILES = 32 };

/* Calls rename or link on a path within two folders, making the folders that it needs. */
static gboolean transfer(int (*call)(const char *, const char *), const char *from, const char *to,
                         const char *path)
{
    g_autofree char *source = g_build_filename(from, path, NULL);
    g_autofree char *target = g_build_filename(to, path, NULL);
    g_autofree char *parent = g_path_get_dirname(target);
    return g_mkdir_with_parents(parent, 0777) == 0 && call(source, target) == 0;
}

static int rename_unless_taken(const char *source, const char *target)
{
    return renameat2(AT_FDCWD, source, AT_FDCWD, target, RENAME_NOREPLACE);
}

gboolean pcs_replace_at_once(const char *stage, const char *folder, const PcsInventory *inventory)
{
    const GPtrArray *carried = inventory->other_files;
    struct stat status;
    if (inventory->other_folders ||
        carried->len > (inventory->own_files->len ? MOST_CARRIED_FILES : 0) ||
        stat(folder, &status) != 0 || status.st_uid != geteuid())
        return FALSE;
    /* A second link keeps each of the user's files the very same file. */
    for (guint i = 0; i < carried->len; i++)
        if (!transfer(link, folder, stage, carried->pdata[i]))
            return FALSE;
    if (chmod(stage, status.st_mode & ALLPERMS) != 0 ||
        renameat2(AT_FDCWD, stage, AT_FDCWD, folder, RENAME_EXCHANGE) != 0)
        return FALSE;

    /* The stage is now the old folder. Save anything put there since the inventory. */
    g_autoptr(PcsInventory) left = pcs_inventory_take(stage);
    for (guint i = 0; i < left->other_files->len; i++)
        transfer(rename_unless_taken, stage, folder, left->other_files->pdata[i]);
    return TRUE;
}

/* How many of the paths were moved before one failed. */
static guint move_all(const char *from, const char *to, const GPtrArray *paths)
{
    guint moved = 0;
    while (moved < paths->len && transfer(rename, from, to, paths->pdata[moved]))
        moved++;
    return moved;
}

static void move_back(const char *from, const char *to, const GPtrArray *paths, guint moved)
{
    while (moved-- > 0)
        transfer(rename, to, from, paths->pdata[moved]);
}

/* Lets the next run know its own files, should this one be killed half-way. */
static gboolean write_journal(const char *stage, const char *folder, const GPtrArray *old_files,
                              const GPtrArray *new_files)
{
    g_autoptr(GPtrArray) both = g_ptr_array_new();
    g_ptr_array_extend(both, (GPtrArray *)old_files, NULL, NULL);
    g_ptr_array_extend(both, (GPtrArray *)new_files, NULL, NULL);
    g_autofree char *text = pcs_record_format_files(both);
    g_autofree char *path = g_build_filename(stage, PCS_JOURNAL_FILE, NULL);
    return g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_NONE, 0666, NULL) &&
           transfer(rename, stage, folder, PCS_JOURNAL_FILE);
}

static void remove_empty_folders(const char *folder, const GPtrArray *folders)
{
    for (guint i = folders->len; i-- > 0;) {
        g_autofree char *path = g_build_filename(folder, folders->pdata[i], NULL);
        rmdir(path);
    }
}

gboolean pcs_replace_file_by_file(const char *stage, const char *folder,
                                  const PcsInventory *inventory, const GPtrArray *files)
{
    g_autoptr(GPtrArray) old_files = g_ptr_array_new();
    for (guint i = 0; i < inventory->own_files->len; i++)
        if (strcmp(inventory->own_files->pdata[i], PCS_JOURNAL_FILE) != 0)
            g_ptr_array_add(old_files, inventory->own_files->pdata[i]);
    if (!write_journal(stage, folder, old_files, files))
        return FALSE;

    g_autofree char *aside = g_build_filename(stage, ".old", NULL);
    const guint moved_out = move_all(folder, aside, old_files);
    const guint moved_in = moved_out == old_files->len ? move_all(stage, folder, files) : 0;
    const gboolean replaced = moved_in == files->len;
    const int fault = errno;
    if (replaced) {
        remove_empty_folders(folder, inventory->own_folders);
    } else {
        move_back(stage, folder, files, moved_in);
        move_back(folder, aside, old_files, moved_out);
    }
    g_autofree char *journal = g_build_filename(folder, PCS_JOURNAL_FILE, NULL);
    /* An earlier run's journal may be all that vouches for the files put back. */
    if (replaced || old_files->len == inventory->own_files->len)
        unlink(journal);
    errno = fault;
    return replaced;
}
