#include "output/folder.h"

#include "base/fail.h"
#include "output/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

enum { LOCK_POLL_MICROSECONDS = 20000 };

struct PcsFolder {
    PcsJob *job;
    char *shown; /* as the user named it */
    char *path;  /* absolute, with no links */
    char *stage;
    gboolean stage_is_beside;
    gboolean made_here; /* and so to be removed if it stays empty */
    int lock, stage_lock, file;
    GPtrArray *files;
};

static void set_write_error(const char *folder, const char *file, int fault, GError **error)
{
    const gboolean full = fault == ENOSPC || fault == EDQUOT || fault == EFBIG;
    g_set_error(error, PCS_ERROR, PCS_ERROR_FAILED, "%s%s%s: cannot write the results (%s); %s",
                folder, file ? "/" : "", file ? file : "", g_strerror(fault),
                full ? "free some space, or choose another folder with -o"
                     : "choose another folder with -o");
}

#define fail_to_write(...) (set_write_error(__VA_ARGS__), FALSE)

/* Locks the folder that is at `path` once the lock is had: its holder may have put another there.
 * Returns the descriptor; or -1, with errno 0 if it is worth trying again. */
static int try_lock(const char *path, int operation)
{
    const int descriptor = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0)
        return -1;
    /* On a file system without locks, the work goes on without one. */
    const gboolean busy = flock(descriptor, operation | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    struct stat held, named;
    if (!busy && fstat(descriptor, &held) == 0 && stat(path, &named) == 0 &&
        held.st_ino == named.st_ino)
        return descriptor;
    close(descriptor);
    errno = 0;
    return -1;
}

static gboolean check_writable(const char *path, GError **error)
{
    if (!*path)
        return pcs_fail(error, PCS_ERROR_INPUT, "the results folder has no name; give one with -o");
    g_autofree char *nearest = g_canonicalize_filename(path, NULL);
    while (!g_file_test(nearest, G_FILE_TEST_EXISTS) && strrchr(nearest, '/') > nearest)
        *strrchr(nearest, '/') = '\0';
    const char *existing = g_file_test(nearest, G_FILE_TEST_EXISTS) ? nearest : "/";
    if (!g_file_test(existing, G_FILE_TEST_IS_DIR))
        return pcs_fail(error, PCS_ERROR_INPUT,
                        "%s: this is a file, and the results need a folder; choose one with -o",
                        existing);
    return access(existing, W_OK | X_OK) == 0 || fail_to_write(path, NULL, errno, error);
}

gboolean pcs_folder_check(const char *path, const GPtrArray *files, GError **error)
{
    if (!check_writable(path, error))
        return FALSE;
    /* A folder that is absent has room, and one that is being written will be checked in turn. */
    const int lock = try_lock(path, LOCK_SH);
    if (lock < 0)
        return TRUE;
    g_autoptr(PcsInventory) inventory = pcs_inventory_take(path);
    const gboolean has_room = pcs_inventory_check_room(inventory, path, files, error);
    close(lock);
    return has_room;
}

static gboolean acquire(PcsFolder *folder, GError **error)
{
    while (pcs_job_proceed(folder->job, error)) {
        const gboolean absent = !g_file_test(folder->shown, G_FILE_TEST_EXISTS);
        if (g_mkdir_with_parents(folder->shown, 0777) != 0)
            return fail_to_write(folder->shown, NULL, errno, error);
        folder->lock = try_lock(folder->shown, LOCK_EX);
        if (folder->lock >= 0) {
            folder->made_here = absent;
            folder->path = realpath(folder->shown, NULL);
            return folder->path || fail_to_write(folder->shown, NULL, errno, error);
        }
        if (errno != 0)
            return fail_to_write(folder->shown, NULL, errno, error);
        pcs_job_progress(folder->job, "Waiting for another run to write its results", 0);
        g_usleep(LOCK_POLL_MICROSECONDS);
    }
    return FALSE;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    remove(path);
    return 0;
}

static void remove_tree(const char *path)
{
    nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static gboolean holds_working_folder(const char *path)
{
    g_autofree char *working = realpath(".", NULL);
    const gsize length = strlen(path);
    return working && strncmp(working, path, length) == 0 &&
           (!working[length] || working[length] == '/');
}

/* The stage is born inside the folder, to inherit its group and access rules. Moving it out proves
 * that the two can later be exchanged. */
static gboolean make_stage(PcsFolder *folder, GError **error)
{
    g_autofree char *parent = g_path_get_dirname(folder->path);
    g_autofree char *name = g_path_get_basename(folder->path);
    g_autofree char *beside = g_strconcat(parent, "/.", name, PCS_STAGE_NAME, NULL);
    g_autofree char *inside = g_build_filename(folder->path, PCS_STAGE_NAME, NULL);
    /* Under the lock, these can only be left from a run that was killed. */
    remove_tree(beside);
    remove_tree(inside);
    if (mkdir(inside, 0777) != 0)
        return fail_to_write(folder->shown, NULL, errno, error);
    folder->stage_is_beside = !holds_working_folder(folder->path) && rename(inside, beside) == 0;
    folder->stage = g_strdup(folder->stage_is_beside ? beside : inside);
    /* After the exchange this is the folder's lock. */
    folder->stage_lock = try_lock(folder->stage, LOCK_EX);
    return TRUE;
}

PcsFolder *pcs_folder_open(const char *path, PcsJob *job, GError **error)
{
    g_autoptr(PcsFolder) folder = g_new(PcsFolder, 1);
    *folder = (PcsFolder){job, g_strdup(path), .lock = -1, .stage_lock = -1, .file = -1};
    folder->files = g_ptr_array_new_with_free_func(g_free);
    return check_writable(path, error) && acquire(folder, error) && make_stage(folder, error)
               ? g_steal_pointer(&folder)
               : NULL;
}

void pcs_folder_close(PcsFolder *folder)
{
    if (folder->stage)
        remove_tree(folder->stage);
    if (folder->made_here && folder->path)
        rmdir(folder->path);
    const int descriptors[] = {folder->file, folder->stage_lock, folder->lock};
    for (gsize i = 0; i < G_N_ELEMENTS(descriptors); i++)
        if (descriptors[i] >= 0)
            close(descriptors[i]);
    g_ptr_array_unref(folder->files);
    g_free(folder->shown);
    g_free(folder->path);
    g_free(folder->stage);
    g_free(folder);
}

static gboolean fail_on_file(const PcsFolder *folder, GError **error)
{
    return fail_to_write(folder->shown, folder->files->pdata[folder->files->len - 1], errno, error);
}

static gboolean end_file(PcsFolder *folder, GError **error)
{
    const int file = folder->file;
    folder->file = -1;
    /* A network disk may report that it is full only now. */
    return (file < 0 || close(file) == 0 || fail_on_file(folder, error)) &&
           pcs_job_proceed(folder->job, error);
}

gboolean pcs_folder_begin_file(PcsFolder *folder, const char *file, GError **error)
{
    if (!end_file(folder, error))
        return FALSE;
    g_ptr_array_add(folder->files, g_strdup(file));
    g_autofree char *path = g_build_filename(folder->stage, file, NULL);
    g_autofree char *parent = g_path_get_dirname(path);
    if (g_mkdir_with_parents(parent, 0777) == 0)
        folder->file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    return folder->file >= 0 || fail_on_file(folder, error);
}

gboolean pcs_folder_append(gpointer data, const char *bytes, gsize size, GError **error)
{
    const PcsFolder *folder = data;
    while (size > 0) {
        const gssize written = write(folder->file, bytes, size);
        if (written < 0 && errno != EINTR)
            return fail_on_file(folder, error);
        bytes += MAX(written, 0);
        size -= MAX(written, 0);
    }
    return pcs_job_proceed(folder->job, error);
}

const GPtrArray *pcs_folder_files(const PcsFolder *folder)
{
    return folder->files;
}

gboolean pcs_folder_commit(PcsFolder *folder, GError **error)
{
    if (!end_file(folder, error))
        return FALSE;
    g_autoptr(PcsInventory) inventory = pcs_inventory_take(folder->path);
    if (!pcs_inventory_check_room(inventory, folder->shown, folder->files, error))
        return FALSE;
    return (folder->stage_is_beside &&
            pcs_replace_at_once(folder->stage, folder->path, inventory)) ||
           pcs_replace_file_by_file(folder->stage, folder->path, inventory, folder->files) ||
           fail_to_write(folder->shown, NULL, errno, error);
}
