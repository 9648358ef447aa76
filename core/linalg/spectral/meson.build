core_sources += files('law.c', 'predict.c')
