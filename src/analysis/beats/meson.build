# A library of its own, because its loops need the compiler's full vectoriser in every build type.
beats_library = static_library('isoline-beats',
  files(
    'candidate.c', 'classic.c', 'classify.c', 'cluster.c', 'context.c', 'detect.c', 'envelope.c',
    'excerpt.c', 'finding.c', 'model.c', 'perceptron.c', 'noise.c', 'numbers.c', 'pacing.c', 'shape.c',
    'stream.c', 'survey.c', 'templates.c', 'timing.c', 'traits.c', 'width.c',
  ),
  c_args: ['-O3', '-fno-math-errno', '-fno-trapping-math'],
  include_directories: include_directories('../../../data/weights'),
  dependencies: record_dep,
)
analysis_needs += declare_dependency(link_with: beats_library)
