render_sources += files(
  'compose.c',
  'heading.c',
  'pages-file.c',
  'pages.c',
  'results.c',
  'tracing-pages.c',
)
