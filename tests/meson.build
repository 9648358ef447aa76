test_environment = environment({
  'PCASTAB_SOURCE_DIR': meson.project_source_root(),
  'PCASTAB_BUILD_DIR': meson.project_build_root(),
})

# Tests link the core's own objects, to reach its internals, and export them to the plugins.
test_dependency = declare_dependency(
  link_whole: core_objects,
  include_directories: [public_headers, core_headers, include_directories('.')],
  dependencies: core_dependencies,
  link_args: '-Wl,--export-dynamic',
)

# Each folder adds entries of {'name', 'sources'} and optionally 'dependencies' and 'depends'.
test_list = []
foreach folder : ['support', 'linalg', 'data', 'correctors', 'spectral', 'studies', 'report', 'command', 'bench', 'fuzz']
  subdir(folder)
endforeach

foreach entry : test_list
  program = executable(
    'test-' + entry['name'], entry['sources'],
    dependencies: [test_dependency, entry.get('dependencies', [])],
  )
  test(
    entry['name'], program,
    env: test_environment,
    depends: [plugin_modules, entry.get('depends', [])],
    protocol: 'tap',
    timeout: 300,
  )
endforeach
