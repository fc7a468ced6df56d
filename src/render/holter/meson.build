render_sources += files(
  '../plot/axis.c',
  '../plot/plot.c',
  'disclosure.c',
  'episode-strip.c',
  'holter-pages.c',
  'spread-plots.c',
  'summary-page.c',
  'template-card.c',
  'trend.c',
  'wording.c',
)
