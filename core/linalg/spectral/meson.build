core_sources += files('freedom.c', 'law.c', 'predict.c')
