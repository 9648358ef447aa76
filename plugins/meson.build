# Each folder adds entries of {'name', 'sources'} and optionally 'dependencies' and 'link_with'.
# The modules are declared here so that they all land in one folder of the build.
plugin_list = []
subdir('correctors')
subdir('metrics')
subdir('resamplers')

plugin_modules = []
foreach plugin : plugin_list
  plugin_modules += shared_module(
    plugin['name'], plugin['sources'],
    name_prefix: '',
    dependencies: [pcastab, cc.find_library('m'), plugin.get('dependencies', [])],
    link_with: plugin.get('link_with', []),
    gnu_symbol_visibility: 'hidden',
    install: true,
    install_dir: plugin_install_dir,
    install_rpath: '$ORIGIN/..',
  )
endforeach
