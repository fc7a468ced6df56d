schema_files = files(app_id + '.gschema.xml')
foreach name : app_schemas
  schema_files += files('@0@.@1@.gschema.xml'.format(app_id, name))
endforeach

compiled_schemas = gnome.compile_schemas(build_by_default: true, depend_files: schema_files)
install_data(schema_files, install_dir: get_option('datadir') / 'glib-2.0/schemas')
