core_sources += files(
  'ca-points.c', 'ca.c', 'decompose.c', 'mca.c', 'model.c', 'pca-points.c', 'pca.c', 'shape.c',
)
