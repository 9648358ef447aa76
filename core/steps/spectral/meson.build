core_sources += files(
  'calls.c',
  'comparison.c',
  'correction.c',
  'misfit.c',
  'population.c',
  'simulate.c',
  'tails.c',
)
