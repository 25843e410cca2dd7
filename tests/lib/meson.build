lib_test_needs = declare_dependency(dependencies: [support_dep, gtest_main_dep, rapidcheck_dep])

foreach name : ['accuracy', 'definition', 'errors', 'jpeg', 'kernel', 'measure', 'mpeg2',
                'quantize', 'rate_control']
  # The accuracy test instantiates one flow graph with a narrower integer.
  test(name,
    executable(name + '_test', name + '_test.cc',
      cpp_args: highway_args,
      include_directories: private_include,
      dependencies: [lib_test_needs, highway_dep],
    ),
    suite: 'lib', protocol: 'gtest', env: test_env, timeout: 600,
  )
endforeach

test('threads',
  executable('threads_test', 'threads_test.cc',
    dependencies: [images_dep, workers_dep, gtest_main_dep],
  ),
  suite: 'lib', protocol: 'gtest', env: test_env, timeout: 600,
)
