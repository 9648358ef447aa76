/* One group's keys: its own, then those of the plugins that it names. */
#include "base/suggest.h"
#include "base/value.h"
#include "pipeline/plan.h"

#include <string.h>

typedef struct {
    const PcsHost *host;
    const PcsDocument *document;
    const char *title;
    PcsSettings *settings;
    char **keys;
} Group;

/* Other INI dialects start a comment with ';'. That is safe to honour where no list can stand. */
static void cut_semicolon_comment(char *value)
{
    const char *closed = pcs_value_skip_quoted(value);
    for (char *at = closed ? value + (closed - value) : value; *at; at++)
        if (g_ascii_isspace(at[0]) && at[1] == ';') {
            *at = '\0';
            return;
        }
}

/* The part of `key` that belongs to `plugin`, or with NULL to the group itself; else NULL. */
static const char *own_part(const char *key, const char *plugin)
{
    if (!plugin)
        return strchr(key, '.') ? NULL : key;
    const gsize length = strlen(plugin);
    return strncmp(key, plugin, length) == 0 && key[length] == '.' ? key + length + 1 : NULL;
}

static gboolean set_declared_keys(const Group *group, PcsSettings *settings, const char *plugin,
                                  GError **error)
{
    for (char **key = group->keys; *key; key++) {
        const PcsOption *option = pcs_settings_option(settings, own_part(*key, plugin));
        if (!option)
            continue;
        g_autofree char *value = pcs_document_value(group->document, group->title, *key);
        if (!(option->flags & PCS_OPTION_LIST))
            cut_semicolon_comment(value);
        if (!pcs_settings_set(settings, option->name, value,
                              pcs_document_place(group->document, group->title, *key), error))
            return FALSE;
    }
    return TRUE;
}

static gboolean add_named_plugins(const Group *group, const PcsSettings *settings,
                                  const PcsOption *option, GError **error)
{
    const char *const *names = pcs_settings_list(settings, option->name);
    for (const char *const *name = names; *name; name++) {
        for (const char *const *earlier = names; earlier < name; earlier++)
            if (strcmp(*earlier, *name) == 0)
                return pcs_settings_fail(settings, option->name, error,
                                         "'%s' stands twice in %s; remove one", *name,
                                         option->name);
        g_autoptr(GError) cause = NULL;
        const PcsPlugin *plugin = pcs_host_require(group->host, option->type, *name, &cause);
        if (plugin)
            pcs_settings_add_plugin(group->settings, plugin->name, plugin->options);
        /* A default may go unused, so only the step can say that it is missed. */
        else if (pcs_settings_given(settings, option->name))
            return pcs_settings_fail(settings, option->name, error, "%s%s", cause->message,
                                     strchr(*name, ',') ? " (lists are parted by ';')" : "");
    }
    return TRUE;
}

static gboolean read_settings(const Group *group, PcsSettings *settings, const char *plugin,
                              GError **error)
{
    if (!set_declared_keys(group, settings, plugin, error))
        return FALSE;
    for (const PcsOption *option = pcs_settings_options(settings); option->name; option++)
        if (option->type >= PCS_OPTION_CORRECTOR &&
            !add_named_plugins(group, settings, option, error))
            return FALSE;
    return TRUE;
}

static GStrv known_keys(const PcsSettings *settings)
{
    GPtrArray *known = g_ptr_array_new();
    for (const PcsOption *option = pcs_settings_options(settings); option->name; option++)
        g_ptr_array_add(known, g_strdup(option->name));
    const char *plugin;
    for (guint i = 0; (plugin = pcs_settings_plugin_at(settings, i)); i++) {
        const PcsOption *option = pcs_settings_options(pcs_settings_of_plugin(settings, plugin));
        for (; option->name; option++)
            g_ptr_array_add(known, g_strconcat(plugin, ".", option->name, NULL));
    }
    g_ptr_array_add(known, NULL);
    return (GStrv)g_ptr_array_free(known, FALSE);
}

/* The group that a misplaced key belongs in, or NULL. */
static const char *home_of(const char *key)
{
    const struct {
        const char *title;
        const PcsOption *options;
    } homes[] = {
        {"run", pcs_run_options}, {"data", pcs_data_options}, {"analysis", pcs_analysis_options}};
    for (gsize i = 0; i < G_N_ELEMENTS(homes); i++)
        for (const PcsOption *option = homes[i].options; option->name; option++)
            if (strcmp(option->name, key) == 0)
                return homes[i].title;
    return NULL;
}

static char *remedy_for_key(const Group *group, const char *key, const char *const *known)
{
    g_autofree char *prefix = g_strndup(key, strcspn(key, "."));
    if (strchr(key, '.') && pcs_host_find(group->host, prefix) &&
        !pcs_settings_of_plugin(group->settings, prefix))
        return g_strdup_printf("this group does not use '%s', so choose that plugin or remove the "
                               "key",
                               prefix);
    for (const char *const *other = known; *other; other++)
        if (strchr(*other, '.') && strcmp(strchr(*other, '.') + 1, key) == 0)
            return g_strdup_printf("did you mean '%s'?", *other);
    g_autofree char *suggestion = pcs_suggest(key, known);
    if (home_of(key))
        return g_strdup_printf("move it to [%s], or %s", home_of(key), suggestion);
    return g_steal_pointer(&suggestion);
}

static gboolean refuse_unknown_keys(const Group *group, GError **error)
{
    g_auto(GStrv) owned = known_keys(group->settings);
    const char *const *known = (const char *const *)owned;
    for (char **key = group->keys; *key; key++) {
        if (g_strv_contains(known, *key))
            continue;
        g_autofree char *remedy = remedy_for_key(group, *key, known);
        return pcs_fail(error, PCS_ERROR_INPUT, "%s: unknown key '%s' in [%s]; %s",
                        pcs_document_place(group->document, group->title, *key), *key, group->title,
                        remedy);
    }
    return TRUE;
}

gboolean pcs_group_read(const PcsHost *host, const PcsDocument *document, const char *title,
                        PcsSettings *settings, GError **error)
{
    g_auto(GStrv) keys = pcs_document_keys(document, title);
    const Group group = {host, document, title, settings, keys};
    if (!read_settings(&group, settings, NULL, error))
        return FALSE;
    /* The list grows as it is read, since a plugin's option may name another plugin. */
    const char *plugin;
    for (guint i = 0; (plugin = pcs_settings_plugin_at(settings, i)); i++)
        if (!read_settings(&group, pcs_settings_add_plugin(settings, plugin, NULL), plugin, error))
            return FALSE;
    if (!refuse_unknown_keys(&group, error) || !pcs_settings_check_complete(settings, error))
        return FALSE;
    for (guint i = 0; (plugin = pcs_settings_plugin_at(settings, i)); i++)
        if (!pcs_settings_check_complete(pcs_settings_of_plugin(settings, plugin), error))
            return FALSE;
    return TRUE;
}
