support_dep = declare_dependency(
  link_with: static_library('test-support', 'support/support.c', dependencies: record_dep),
  include_directories: include_directories('.'),
  dependencies: [study_dep, render_dep, live_dep],
)

# Each folder adds 'FOLDER/NAME' for FOLDER/test-NAME.c and for FOLDER/fuzz-NAME.c. Sources that
# all programs of a folder share go into test_helpers['FOLDER'].
unit_tests = []
fuzz_targets = []
test_helpers = {}

foreach folder : [
  'core', 'scp', 'binary', 'text', 'beats', 'waves', 'tracing', 'holter', 'variability', 'live',
]
  subdir(folder)
endforeach

test_environment = {
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'LC_ALL': 'C.UTF-8',
  'LSAN_OPTIONS': 'suppressions="@0@"'.format(meson.current_source_dir() / 'lsan.supp'),
}

foreach entry : unit_tests
  folder = entry.split('/')[0]
  name = entry.split('/')[1]
  program = executable('test-@0@-@1@'.format(folder, name),
    folder / 'test-@0@.c'.format(name), test_helpers.get(folder, []),
    dependencies: support_dep,
  )
  test(name, program, suite: folder, protocol: 'tap', env: test_environment, timeout: 600)
endforeach

if get_option('fuzzers')
  foreach entry : fuzz_targets
    folder = entry.split('/')[0]
    name = entry.split('/')[1]
    executable('fuzz-' + name, folder / 'fuzz-@0@.c'.format(name), 'support/fuzz.c',
      dependencies: {'live': live_dep, 'core': study_dep}.get(folder, formats_dep),
      include_directories: include_directories('.'),
      link_args: '-fsanitize=fuzzer',
    )
  endforeach
endif
