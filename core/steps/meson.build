core_sources += files('fit.c', 'reconstruction.c', 'study.c')
subdir('spectral')
subdir('resampling')
