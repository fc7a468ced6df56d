render_sources += files('heading.c', 'pages-file.c', 'pages.c')
