executable('af-features', 'features.c', dependencies: analysis_dep)
