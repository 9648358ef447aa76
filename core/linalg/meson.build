core_sources += files(
  'abreast.c', 'alias.c', 'burt.c', 'cells.c', 'counts.c', 'covariance.c', 'dense.c', 'direct.c',
  'dsyevr.c', 'grid.c', 'groups.c', 'kernels.c', 'kernels/portable.c', 'large.c', 'leading.c',
  'moments.c', 'procrustes.c', 'quantile.c', 'random.c', 'sampling.c', 'subspace.c',
)
if host_machine.cpu_family() == 'x86_64'
  core_sources += files('kernels/avx2.c', 'kernels/avx512.c')
endif
subdir('spectral')
