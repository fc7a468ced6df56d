executable('isoline-train',
  'baseline.c', 'classifier.c', 'compose.c', 'detector.c', 'distort.c', 'fit.c', 'main.c',
  'paint.c', 'reference.c', 'scene.c', 'tally.c',
  c_args: ['-O3', '-fno-math-errno', '-fno-trapping-math'],
  dependencies: study_dep,
)
