render_sources += files(
  '../plot/axis.c',
  '../plot/plot.c',
)
