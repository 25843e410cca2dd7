lib_test_needs = declare_dependency(dependencies: [support_dep, gtest_main_dep, rapidcheck_dep])

foreach path : [
  'checks/errors',
  'codec/jpeg/jpeg',
  'codec/mpeg2/mpeg2',
  'colour/rgb',
  'kernel/kernel',
  'measure/measure',
  'measure/rate_control',
  'quantize/quantize',
  'transform/accuracy',
  'transform/definition',
]
  name = path.split('/')[-1]
  # The accuracy test instantiates one flow graph with a narrower integer.
  test(name,
    executable(name + '_test', path + '_test.cc',
      cpp_args: highway_args,
      include_directories: private_include,
      dependencies: [lib_test_needs, highway_dep],
    ),
    suite: 'lib', protocol: 'gtest', env: test_env, timeout: 600,
  )
endforeach

test('threads',
  executable('threads_test', 'frame/threads_test.cc',
    dependencies: [images_dep, workers_dep, gtest_main_dep],
  ),
  suite: 'lib', protocol: 'gtest', env: test_env, timeout: 600,
)
