/* The plugins' own declarations, laid out for people. */
#include "base/value.h"
#include "host/host.h"
#include "host/module.h"

#include <string.h>

static void list_kind(GString *text, const PcsHost *host, PcsOptionType kind, const char *title)
{
    g_autofree const char **names = pcs_host_names(host, kind);
    g_string_append_printf(text, "%s%s:\n%s", text->len ? "\n" : "", title,
                           *names ? "" : "  (none)\n");
    for (const char **name = names; *name; name++)
        g_string_append_printf(text, "  %-16s %s\n", *name, pcs_host_find(host, *name)->summary);
}

static void describe_option(GString *text, const PcsPlugin *plugin, const PcsOption *option)
{
    g_autofree char *takes = pcs_option_describe(option);
    g_string_append_printf(text, "  %s.%s", plugin->name, option->name);
    if (option->fallback)
        g_string_append_printf(text, " = %s", option->fallback);
    if (option->flags & PCS_OPTION_REQUIRED)
        g_string_append(text, " (required)");
    if (option->help)
        g_string_append_printf(text, "\n      %s", option->help);
    g_string_append_printf(text, "\n      Takes %s.\n", takes);
}

static void describe_plugin(GString *text, const PcsHost *host, const PcsPlugin *plugin)
{
    g_string_append_printf(text, "%s (%s%s%s)\n%s\n\n", plugin->name,
                           pcs_kind_name(pcs_plugin_kind(plugin)),
                           plugin->version ? ", version " : "",
                           plugin->version ? plugin->version : "", plugin->summary);
    if (plugin->reference)
        g_string_append_printf(text, "Reference: %s\n", plugin->reference);
    g_string_append_printf(text, "Module: %s\n\n", pcs_host_file(host, plugin->name));
    g_string_append(text,
                    plugin->options->name
                        ? "Options and their defaults, for the group of a step that uses it:\n"
                        : "It has no options.\n");
    for (const PcsOption *option = plugin->options; option->name; option++)
        describe_option(text, plugin, option);
}

char *pcs_host_describe(const PcsHost *host, const char *name, GError **error)
{
    const PcsPlugin *plugin = name ? pcs_host_require(host, 0, name, error) : NULL;
    if (name && !plugin)
        return NULL;
    GString *text = g_string_new(NULL);
    if (plugin) {
        describe_plugin(text, host, plugin);
    } else {
        list_kind(text, host, PCS_OPTION_RESAMPLER, "Resamplers");
        list_kind(text, host, PCS_OPTION_CORRECTOR, "Correctors");
        list_kind(text, host, PCS_OPTION_METRIC, "Metrics");
    }
    return g_string_free(text, FALSE);
}
