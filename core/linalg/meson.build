core_sources += files(
  'burt.c', 'counts.c', 'covariance.c', 'dense.c', 'eigen.c', 'leading.c', 'moments.c',
  'procrustes.c', 'quantile.c', 'random.c', 'sampling.c',
)
subdir('spectral')
