#include "output/record.h"

#include "base/settings.h"
#include "output/csv.h"

#include <cblas.h>
#include <gsl/gsl_version.h>
#include <json-glib/json-glib.h>
#include <string.h>

enum { RECORD_FORMAT = 1 };

static JsonObject *add_object(JsonObject *parent, const char *name)
{
    JsonObject *child = json_object_new();
    json_object_set_object_member(parent, name, child);
    return child;
}

static void add_texts(JsonObject *parent, const char *name, const GPtrArray *texts)
{
    JsonArray *array = json_array_new();
    for (guint i = 0; i < texts->len; i++)
        json_array_add_string_element(array, texts->pdata[i]);
    json_object_set_array_member(parent, name, array);
}

static JsonNode *item_node(const PcsOption *option, const char *item)
{
    JsonNode *node = json_node_alloc();
    if (option->type == PCS_OPTION_BOOLEAN)
        return json_node_init_boolean(node, strcmp(item, "true") == 0);
    if (option->type == PCS_OPTION_INTEGER)
        return json_node_init_int(node, g_ascii_strtoll(item, NULL, 10));
    if (option->type == PCS_OPTION_REAL)
        return json_node_init_double(node, g_ascii_strtod(item, NULL));
    g_autofree char *valid = g_utf8_make_valid(item, -1);
    return json_node_init_string(node, valid);
}

static void add_keys(JsonObject *group, const PcsSettings *settings, const char *plugin)
{
    for (const PcsOption *option = pcs_settings_options(settings); option->name; option++) {
        g_autofree char *key =
            plugin ? g_strconcat(plugin, ".", option->name, NULL) : g_strdup(option->name);
        const char *const *items = pcs_settings_list(settings, option->name);
        if (option->flags & PCS_OPTION_LIST) {
            JsonArray *array = json_array_new();
            for (; *items; items++)
                json_array_add_element(array, item_node(option, *items));
            json_object_set_array_member(group, key, array);
        } else if (*items) {
            json_object_set_member(group, key, item_node(option, *items));
        }
    }
}

static void add_group(JsonObject *pipeline, const char *kind, const char *name,
                      const PcsSettings *settings)
{
    if (!settings)
        return;
    g_autofree char *title = g_strconcat(kind, *name ? " " : "", name, NULL);
    JsonObject *group = add_object(pipeline, title);
    add_keys(group, settings, NULL);
    const char *plugin;
    for (guint i = 0; (plugin = pcs_settings_plugin_at(settings, i)); i++)
        add_keys(group, pcs_settings_of_plugin(settings, plugin), plugin);
}

static void copy_figure(JsonObject *figures, const char *name, JsonNode *figure, gpointer to)
{
    json_object_set_member(to, name, json_node_copy(figure));
}

static void add_sections(JsonObject *record, const PcsResults *results)
{
    JsonObject *pipeline = add_object(record, "pipeline");
    add_group(pipeline, "run", "", results->run);
    if (results->pipeline)
        json_object_set_string_member(record, "pipeline_text", results->pipeline);
    JsonObject *steps = json_object_new();
    for (guint i = 0; i < results->sections->len; i++) {
        const PcsSection *section = results->sections->pdata[i];
        add_group(pipeline, section->kind, section->name, section->settings);
        JsonObject *figures =
            *section->name ? add_object(steps, section->name) : add_object(record, section->kind);
        if (*section->name)
            json_object_set_string_member(figures, "kind", section->kind);
        json_object_foreach_member(section->figures, copy_figure, figures);
    }
    json_object_set_object_member(record, "steps", steps);
}

static void note_if_escaped(JsonObject *escaped, const char *text)
{
    if (!pcs_csv_is_formula(text))
        return;
    g_autofree char *written = g_strconcat("'", text, NULL);
    if (!json_object_has_member(escaped, written))
        json_object_set_string_member(escaped, written, text);
}

static void add_escaped_labels(JsonObject *escaped, const PcsSheet *sheet)
{
    for (gsize column = 0; column < pcs_sheet_columns(sheet); column++) {
        note_if_escaped(escaped, pcs_sheet_column_name(sheet, column));
        const gsize rows = pcs_sheet_is_text(sheet, column) ? pcs_sheet_rows(sheet) : 0;
        const char *above = NULL;
        for (gsize row = 0; row < rows; row++) {
            const char *text = pcs_sheet_text(sheet, row, (gssize)column);
            if (text != above)
                note_if_escaped(escaped, above = text);
        }
    }
}

static JsonObject *record_new(void)
{
    JsonObject *record = json_object_new();
    json_object_set_int_member(record, "format", RECORD_FORMAT);
    json_object_set_string_member(add_object(record, "versions"), "pcastab", pcs_version());
    return record;
}

static char *record_finish(JsonObject *record, const GPtrArray *files)
{
    add_texts(record, "files", files);
    g_autoptr(JsonNode) root = json_node_new(JSON_NODE_OBJECT);
    json_node_take_object(root, record);
    g_autofree char *text = json_to_string(root, TRUE);
    return g_strconcat(text, "\n", NULL);
}

char *pcs_record_format(const PcsResults *results, const GPtrArray *files)
{
    JsonObject *record = record_new();
    JsonObject *versions = json_object_get_object_member(record, "versions");
    g_autofree char *glib =
        g_strdup_printf("%u.%u.%u", glib_major_version, glib_minor_version, glib_micro_version);
    json_object_set_string_member(versions, "glib", glib);
    json_object_set_string_member(versions, "gsl", gsl_version);
    json_object_set_object_member(versions, "plugins", json_object_ref(results->plugins));
    json_object_set_string_member(record, "blas", openblas_get_config());
    add_sections(record, results);
    add_texts(record, "notes", results->notes);
    add_texts(record, "warnings", results->warnings);
    add_texts(record, "references", results->references);
    JsonObject *escaped = add_object(record, "escaped_labels");
    for (guint i = 0; i < results->sections->len; i++) {
        const GPtrArray *sheets = ((const PcsSection *)results->sections->pdata[i])->sheets;
        for (guint j = 0; j < sheets->len; j++)
            add_escaped_labels(escaped, sheets->pdata[j]);
    }
    return record_finish(record, files);
}

char *pcs_record_format_files(const GPtrArray *files)
{
    return record_finish(record_new(), files);
}

static JsonNode *member(JsonNode *object, const char *name)
{
    return object && JSON_NODE_HOLDS_OBJECT(object)
               ? json_object_get_member(json_node_get_object(object), name)
               : NULL;
}

gboolean pcs_record_read_files(const char *path, GPtrArray *files)
{
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return FALSE;
    g_autoptr(JsonParser) parser = json_parser_new_immutable();
    JsonNode *root =
        json_parser_load_from_file(parser, path, NULL) ? json_parser_get_root(parser) : NULL;
    JsonNode *list = member(root, "files");
    if (!member(member(root, "versions"), "pcastab") || !list || !JSON_NODE_HOLDS_ARRAY(list))
        return FALSE;
    JsonArray *array = json_node_get_array(list);
    for (guint i = 0; i < json_array_get_length(array); i++) {
        JsonNode *file = json_array_get_element(array, i);
        if (json_node_get_value_type(file) == G_TYPE_STRING)
            g_ptr_array_add(files, json_node_dup_string(file));
    }
    return TRUE;
}
