foreach name : ['partial', 'total-1', 'total-2', 'total-3', 'calibrated']
  plugin_list += [{'name': name, 'sources': files(name + '.c')}]
endforeach
