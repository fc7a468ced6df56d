formats_sources += files('block.c', 'description.c', 'packet.c', 'stream.c')
format_names += ['stream']
