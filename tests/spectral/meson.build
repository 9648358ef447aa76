test_list += []
