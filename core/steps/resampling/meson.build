core_sources += files(
  'coverage.c', 'dimension.c', 'doubts.c', 'draws.c', 'influence.c', 'intervals.c', 'noise.c',
  'placement.c', 'region.c', 'simulation.c', 'stability.c', 'stability-sheets.c', 'sweep.c',
  'truth.c',
)
