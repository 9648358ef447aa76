core_sources += files(
  'findings-simulation.c',
  'findings-spectrum.c',
  'findings-stability.c',
  'findings.c',
  'headlines.c',
  'lookup.c',
  'report.c',
  'summary.c',
  'table.c',
  'words.c',
)
