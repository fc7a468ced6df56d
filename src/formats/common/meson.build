formats_sources += files('calendar.c', 'names.c', 'sound.c')
