corrector_headers = declare_dependency(include_directories: include_directories('.'))

corrector_common = declare_dependency(
  link_with: static_library(
    'corrector-common',
    files(
      'common/algebra.c', 'common/blocks.c', 'common/likelihood.c', 'common/mixture.c',
      'common/problem.c', 'common/shrink.c',
    ),
    include_directories: public_headers,
    dependencies: [glib, corrector_headers],
    gnu_symbol_visibility: 'hidden',
    pic: true,
  ),
  dependencies: corrector_headers,
)

plugin_list += [
  {
    'name': 'adaptive',
    'sources': files(
      'adaptive/adaptive.c', 'adaptive/clusters.c', 'adaptive/curves.c', 'adaptive/fit.c',
      'adaptive/knots.c', 'adaptive/model.c', 'adaptive/search.c', 'adaptive/split.c',
    ),
    'dependencies': [corrector_common, numerics],
  },
  {
    'name': 'bootstrap',
    'sources': files('bootstrap/bootstrap.c', 'bootstrap/tree.c', 'bootstrap/white.c'),
    'dependencies': [corrector_common, numerics],
  },
  {
    'name': 'karoui',
    'sources': files('karoui.c'),
    'dependencies': [corrector_common, cc.find_library('glpk', has_headers: 'glpk.h')],
  },
  {'name': 'quest', 'sources': files('quest.c'), 'dependencies': [corrector_common, numerics]},
]
