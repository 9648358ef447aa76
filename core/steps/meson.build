core_sources += files()
subdir('spectral')
