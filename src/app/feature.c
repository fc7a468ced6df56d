#include "app/feature.h"

#include "app/registry.h"
#include "base/install.h"

#define DECLARE(name) extern const IsoFeature iso_feature_##name;
#define ADDRESS(name) &iso_feature_##name,

ISO_REGISTRY(DECLARE)
static const IsoFeature *const FEATURES[] = {ISO_REGISTRY(ADDRESS) NULL};

const IsoFeature *const *iso_features_list(void)
{
    return FEATURES;
}

/* The program's own schemas go first, so that it runs from any prefix and from its build folder. */
static GSettingsSchema *find_schema(const char *id)
{
    GSettingsSchemaSource *system = g_settings_schema_source_get_default();
    g_autofree char *folder = iso_find_data_folder("glib-2.0/schemas", "data/schemas");
    g_autoptr(GSettingsSchemaSource) own =
        folder ? g_settings_schema_source_new_from_directory(folder, system, FALSE, NULL) : NULL;
    GSettingsSchemaSource *source = own ? own : system;
    GSettingsSchema *schema = source ? g_settings_schema_source_lookup(source, id, TRUE) : NULL;
    if (!schema)
        g_error("The settings schema %s is not installed", id);
    return schema;
}

GSettings *iso_settings(const char *name)
{
    static GHashTable *known;
    if (!known)
        known = g_hash_table_new(g_str_hash, g_str_equal);
    g_autofree char *id = g_strjoin(".", ISO_APP_ID, name, NULL);
    GSettings *settings = g_hash_table_lookup(known, id);
    if (!settings) {
        g_autoptr(GSettingsSchema) schema = find_schema(id);
        settings = g_settings_new_full(schema, NULL, NULL);
        g_hash_table_insert(known, g_steal_pointer(&id), settings);
    }
    return settings;
}
