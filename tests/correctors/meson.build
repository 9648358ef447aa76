corrector_cases = declare_dependency(
  link_with: static_library(
    'corrector-cases', files('cases.c', 'kinds.c', 'setups.c'),
    dependencies: test_dependency.partial_dependency(compile_args: true, includes: true),
  ),
)

test_list += [
  {'name': 'predict', 'sources': files('predict.c'), 'dependencies': corrector_cases},
  {'name': 'corrector-contract', 'sources': files('contract.c'), 'dependencies': corrector_cases},
  {'name': 'corrector-accuracy', 'sources': files('accuracy.c'), 'dependencies': corrector_cases},
  {'name': 'corrector-wide', 'sources': files('wide.c'), 'dependencies': corrector_cases},
  {
    'name': 'corrector-parts',
    'sources': files('parts.c', '../../plugins/correctors/bootstrap/tree.c'),
    'dependencies': [corrector_cases, corrector_common],
  },
]

executable(
  'bench-correctors', 'benchmark.c',
  link_with: test_support,
  dependencies: [test_dependency, corrector_cases],
)
