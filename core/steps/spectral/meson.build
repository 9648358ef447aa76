core_sources += files(
  'bounds.c',
  'calls.c',
  'comparison.c',
  'corrected.c',
  'correction.c',
  'edge.c',
  'invert.c',
  'misfit.c',
  'population.c',
  'simulate.c',
  'tails.c',
)
