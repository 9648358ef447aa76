core_sources += files(
  'correct.c', 'document.c', 'group.c', 'guess.c', 'guess-layout.c', 'init.c', 'lines.c',
  'plan.c', 'run.c',
)
