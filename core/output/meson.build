core_sources += files()
subdir('report')
