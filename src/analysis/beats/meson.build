# A library of its own, because its loops need the compiler's full vectoriser in every build type.
beats_library = static_library('isoline-beats',
  files('classic.c', 'detect.c', 'excerpt.c'),
  c_args: ['-O3', '-fno-math-errno', '-fno-trapping-math'],
  dependencies: record_dep,
)
analysis_needs += declare_dependency(link_with: beats_library)
