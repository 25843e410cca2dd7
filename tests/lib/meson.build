lib_test_needs = declare_dependency(dependencies: [support_dep, gtest_main_dep, rapidcheck_dep])

foreach path : [
  'checks/errors',
  'codec/h264/presets',
  'codec/jpeg/jpeg',
  'codec/mpeg2/mpeg2',
  'codec/video_codec',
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

# The witness watches the codec from inside, so it links the library's objects.
witness_dep = declare_dependency(
  link_with: static_library('witness',
    files('codec/h264/cavlc_writer.cc', 'codec/h264/slice_writer.cc', 'codec/h264/witness.cc',
          'codec/hevc/random_tree.cc', 'codec/hevc/witness.cc', 'codec/mpeg4/witness.cc',
          'codec/testimony.cc', 'codec/webp/witness.cc'),
    objects: libdctsim.extract_all_objects(recursive: false),
    include_directories: private_include,
    dependencies: [images_dep, needs['libavcodec']],
  ),
  include_directories: private_include,
  dependencies: [lib_test_needs, highway_dep, needs['libavcodec'], needs['libavutil'],
                 needs['libwebp']],
)
# Comparing with x264 takes long, and reaches no code that the witness test does not.
foreach path : ['h264/witness', 'hevc/analysis', 'hevc/witness', 'mpeg4/witness', 'webp/witness'] + (
  sanitized ? [] : ['h264/x264'])
  name = path == 'h264/x264' ? 'x264' : path.underscorify()
  test(name, executable(name + '_test', 'codec' / path + '_test.cc', dependencies: witness_dep),
    suite: 'lib', protocol: 'gtest', env: test_env, timeout: 900, priority: 1,
  )
endforeach

test('threads',
  executable('threads_test', 'frame/threads_test.cc',
    dependencies: [images_dep, frontend_dep, gtest_main_dep],
  ),
  suite: 'lib', protocol: 'gtest', env: test_env, timeout: 600,
)
