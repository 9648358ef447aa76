test_support = static_library(
  'test-support', 'command.c', 'files.c', 'library.c',
  c_args: [
    '-DPCS_SOURCE_DIR="@0@"'.format(meson.project_source_root()),
    '-DPCS_BUILD_DIR="@0@"'.format(meson.project_build_root()),
  ],
  dependencies: test_dependency.partial_dependency(compile_args: true, includes: true),
)
