core_sources += files('corrector.c', 'metric.c', 'resampler.c', 'verify.c')
