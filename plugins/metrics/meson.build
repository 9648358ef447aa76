plugin_list += []
