core_sources += files(
  'dataset.c', 'options.c', 'reading.c', 'survey.c',
  'formats/buffer.c', 'formats/digest.c', 'formats/encoding.c', 'formats/formats.c',
  'formats/gzip.c', 'formats/source.c',
  'table/cell.c', 'table/factor.c', 'table/frame.c', 'table/grid.c', 'table/header.c',
  'table/names.c', 'table/notation.c', 'table/number.c', 'table/parse.c', 'table/separator.c',
  'table/table.c', 'table/transpose.c',
  'layouts/counts.c', 'layouts/extract.c', 'layouts/labels.c', 'layouts/missing.c',
  'layouts/selection.c', 'layouts/crossing.c', 'layouts/records.c', 'layouts/words.c',
  'layouts/plain.c', 'layouts/covariance.c', 'layouts/spectrum.c', 'layouts/cases.c',
  'layouts/edges.c', 'layouts/text.c',
)

nettle = dependency('nettle', required: get_option('nettle'))
if nettle.found()
  core_dependencies += declare_dependency(dependencies: nettle, compile_args: '-DPCS_HAVE_NETTLE')
endif
