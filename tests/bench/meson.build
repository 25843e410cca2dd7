# It must not link the library, or another build's plugin would get that one in place of its own.
timer = executable('timer', 'timer.cc', '../support/buffers.cc', '../support/harness.cc',
  '../support/image.cc', '../support/targets.cc',
  cpp_args: highway_args,
  include_directories: [test_include, public_include, private_include],
  dependencies: [gst_video_dep, highway_dep, needs['gstreamer-check-1.0']],
  override_options: joined,
)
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
