project('linear-shrinkage', 'c', license: 'GPL-3.0-or-later',
        default_options: ['c_std=c11', 'warning_level=2', 'buildtype=release'])

pcastab = dependency('pcastab')

shared_module(
  'linear-shrinkage', 'linear-shrinkage.c',
  name_prefix: '',
  dependencies: pcastab,
  gnu_symbol_visibility: 'hidden',
  install: true,
  install_dir: pcastab.get_variable(pkgconfig: 'plugindir'),
)
