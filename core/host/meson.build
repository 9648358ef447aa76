core_sources += files('call.c', 'describe.c', 'host.c', 'module.c')
