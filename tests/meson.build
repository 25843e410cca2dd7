# Generated content and comparisons need only the library, so the digest can be cross-built.
test_include = include_directories('.')
# Memory checks on the tests' own code would double their time to build and to run.
unchecked = get_option('b_sanitize').contains('address') ? ['-fno-sanitize=all'] : []
images_dep = declare_dependency(
  link_with: static_library('images',
    files('support/compare.cc', 'support/image.cc', 'support/patterns.cc',
          'support/plain_coder.cc', 'support/plain_colour.cc', 'support/rgb.cc',
          'support/simulate.cc', 'support/targets.cc'),
    cpp_args: [highway_args, unchecked],
    include_directories: private_include,
    dependencies: [dctsim_dep, highway_dep],
    override_options: joined,
    build_by_default: false,
  ),
  compile_args: unchecked,
  include_directories: test_include,
  dependencies: dctsim_dep,
)
executable('digest', 'lib/digest.cc', dependencies: images_dep, build_by_default: false)

if not gst_video_dep.found()
  subdir_done()
endif

# With the default of "auto", whatever lacks a dependency is left out, and the summary says so.
needs = {}
foreach name : ['gtest', 'libjpeg', 'gstreamer-check-1.0', 'gstreamer-controller-1.0',
                'gstreamer-app-1.0', 'benchmark', 'libturbojpeg', 'libavcodec', 'libavutil',
                'libwebp']
  needs += {name: dependency(name, required: wanted_tests, include_type: 'system', disabler: true)}
endforeach
# The cases call optimized code for their work, and build sooner with -O1.
gtest_main_dep = declare_dependency(
  compile_args: '-O1',
  dependencies: dependency('gtest', main: true, required: wanted_tests, disabler: true),
)
rapidcheck_dep = cpp.find_library('rapidcheck', has_headers: 'rapidcheck.h',
  required: wanted_tests, disabler: true)

support_needs = [images_dep, gst_video_dep, needs['libjpeg'], needs['gstreamer-check-1.0'],
                 needs['gstreamer-app-1.0']]
support_dep = declare_dependency(
  link_with: static_library('support',
    files('support/buffers.cc', 'support/ffmpeg.cc', 'support/harness.cc', 'support/libjpeg.cc',
          'support/media.cc', 'support/pipeline.cc', 'support/scenes.cc', 'support/shell.cc'),
    dependencies: support_needs,
    override_options: joined,
  ),
  dependencies: support_needs,
)

test_env = environment({
  'G_DEBUG': 'fatal-criticals',
  'G_SLICE': 'always-malloc',
  'GST_REGISTRY': meson.current_build_dir() / 'registry.bin',
  'RC_PARAMS': 'seed=20 max_success=400',
})
# Meson precompiles a header for one target only. So a folder's cases are compiled as one library,
# from which each program takes its own.
precompiled = {'cpp_pch': '../pch/cases.h', 'override_options': 'unity=off'}
sanitized = get_option('b_sanitize') != 'none'

subdir('lib')
subdir('plugin')
subdir('pipeline')
subdir('compat')
subdir('bench')
if get_option('python') == 'enabled'
  subdir('python')
  subdir('fidelity')
endif

summary({
  'library tests': not is_disabler(lib_test_needs),
  'plugin tests': not is_disabler(plugin_test_needs),
  'pipeline tests': pipeline_tests,
  'benchmarks': not is_disabler(bench),
}, section: 'Tests (scripts/test installs what is missing)', bool_yn: true)

# Compiled here for the warnings and the lint; the install test builds and runs it as a user would.
executable('degrade', '../examples/degrade.cc', dependencies: dctsim_dep)
