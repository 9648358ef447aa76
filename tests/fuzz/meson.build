fuzz_targets = files('targets.c')
test_list += {'name': 'corpus', 'sources': [files('replay.c'), fuzz_targets], 'dependencies': data_support}

if get_option('fuzz')
  executable(
    'fuzzer', 'fuzzer.c', fuzz_targets,
    link_with: test_support,
    link_args: '-fsanitize=fuzzer',
    dependencies: [test_dependency, data_support],
  )
endif
