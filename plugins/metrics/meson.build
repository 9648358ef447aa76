plugin_list += [
  {'name': 'levy', 'sources': files('levy.c')},
  {'name': 'relative-levy', 'sources': files('relative-levy.c')},
  {'name': 'kolmogorov', 'sources': files('kolmogorov.c')},
  {'name': 'wasserstein', 'sources': files('wasserstein.c')},
  {'name': 'relative-rmse', 'sources': files('relative-rmse.c')},
]
