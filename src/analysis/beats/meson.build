# A library of its own, because its loops need the compiler's full vectoriser in every build type.
beats_library = static_library('isoline-beats',
  files(
    'candidate.c', 'classic.c', 'classify.c', 'cluster.c', 'context.c', 'detect.c', 'envelope.c',
    'excerpt.c', 'finding.c', 'loss.c', 'model.c', 'noise.c', 'numbers.c', 'overlooked.c',
    'pacing.c', 'perceptron.c', 'shape.c', 'silence.c', 'snippet.c', 'stream.c', 'survey.c',
    'tachycardia.c', 'templates.c', 'timing.c', 'traits.c', 'width.c',
  ),
  c_args: ['-O3', '-fno-math-errno', '-fno-trapping-math'],
  include_directories: include_directories('../../../data/weights'),
  dependencies: record_dep,
)
analysis_needs += declare_dependency(link_with: beats_library)
