leak_checks = get_option('b_sanitize').contains('address') ? ['-DDCTSIM_LEAK_CHECKS'] : []
loader_leaks_dep = declare_dependency(
  link_whole: static_library('loader_leaks', 'loader_leaks.cc', cpp_args: leak_checks),
)
plugin_test_needs = declare_dependency(
  compile_args: '-O1',
  link_with: static_library('plugin_test_main', 'main.cc',
    cpp_args: '-DDCTSIM_PLUGIN="@0@"'.format(gstdctsim.full_path()),
    dependencies: [gst_video_dep, needs['gtest']]),
  dependencies: [loader_leaks_dep, support_dep, needs['gtest'], needs['gstreamer-controller-1.0']],
)

names = ['bad_buffer', 'gop', 'interlaced', 'layout', 'messages', 'ownership', 'properties',
         'stream', 'timestamps']
if not sanitized
  names += 'allocation'
endif
paths = []
foreach name : names
  paths += name + '_test.cc'
endforeach
cases = static_library('cases', paths, dependencies: plugin_test_needs, kwargs: precompiled)
foreach name : names
  test(name,
    executable(name + '_test', objects: cases.extract_objects(name + '_test.cc'),
      dependencies: plugin_test_needs),
    suite: 'plugin', protocol: 'gtest', env: test_env, depends: gstdctsim, timeout: 600,
  )
endforeach

test('workers',
  executable('workers_test', 'workers_test.cc', dependencies: [frontend_dep, gtest_main_dep],
    override_options: joined),
  suite: 'plugin', protocol: 'gtest', env: test_env, timeout: 600,
)

test('static',
  executable('static_test', 'static_test.cc',
    dependencies: [loader_leaks_dep, elements_dep, support_dep, gtest_main_dep]),
  suite: 'plugin', protocol: 'gtest', env: test_env, timeout: 600,
)
