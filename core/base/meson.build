core_sources += files(
  'error.c', 'format.c', 'job.c', 'memory.c', 'results.c', 'settings.c', 'sheet.c', 'suggest.c',
  'tasks.c', 'value.c', 'version.c',
)
