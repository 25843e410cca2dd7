timer = executable('timer', 'timer.cc', dependencies: support_dep)
bench = executable('bench', 'builds.cc', 'cases.cc', 'comparisons.cc', 'main.cc', 'suite.cc',
  cpp_args: is_disabler(timer) ? [] : ['-DDCTSIM_TIMER="@0@"'.format(timer.full_path()),
                                       '-DDCTSIM_PLUGIN_FOLDER="@0@"'.format(plugin_build_dir)],
  dependencies: [support_dep, needs['benchmark'], needs['libturbojpeg'], needs['libavcodec'],
                 needs['libavutil']],
)
if pipeline_tests
  benchmark('command', python, args: [files('command_speed.py'), command], timeout: 900, verbose: true)
endif
benchmark('speed', bench, depends: [gstdctsim, timer], timeout: 3600, verbose: true)
