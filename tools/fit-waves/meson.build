executable('fit-waves',
  'example.c', 'fit-waves.c', 'gradient.c', 'invented.c', 'lesson.c', 'ludb.c', 'optimiser.c',
  dependencies: study_dep,
)
executable('score-waves', 'errors.c', 'ludb.c', 'score-waves.c', dependencies: study_dep)
executable('compare-carts', 'compare-carts.c', 'errors.c', dependencies: study_dep)
