core_sources += files('csv.c', 'folder.c', 'inventory.c', 'record.c', 'replace.c', 'write.c')
subdir('report')
