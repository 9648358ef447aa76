core_sources += files(
  'cloud.c', 'engine.c', 'hull.c', 'rows.c', 'source.c', 'spread.c', 'store.c', 'wobble.c',
  'sources/ca.c', 'sources/gaussian.c', 'sources/mca.c', 'sources/pca.c', 'sources/pca-sample.c',
  'sources/pca-variables.c', 'sources/pca-world.c', 'sources/tables.c',
)
