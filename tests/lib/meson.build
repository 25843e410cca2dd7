lib_test_needs = declare_dependency(
  compile_args: highway_args,
  # The accuracy test instantiates one flow graph with a narrower integer.
  include_directories: private_include,
  dependencies: [support_dep, gtest_main_dep, rapidcheck_dep, highway_dep, needs['libavcodec'],
                 needs['libavutil'], needs['libwebp']],
)

# The witness watches the codec from inside, so it links the library's objects.
witness = static_library('witness',
  files('codec/h264/cavlc_writer.cc', 'codec/h264/slice_writer.cc', 'codec/h264/witness.cc',
        'codec/hevc/random_tree.cc', 'codec/hevc/witness.cc', 'codec/mpeg4/witness.cc',
        'codec/testimony.cc', 'codec/webp/witness.cc'),
  objects: libdctsim.extract_all_objects(recursive: false),
  include_directories: private_include,
  dependencies: [images_dep, needs['libavcodec']],
  override_options: joined,
)

from_outside = {
  'accuracy': 'transform/accuracy_test.cc',
  'definition': 'transform/definition_test.cc',
  'errors': 'checks/errors_test.cc',
  'jpeg': 'codec/jpeg/jpeg_test.cc',
  'kernel': 'kernel/kernel_test.cc',
  'measure': 'measure/measure_test.cc',
  'mpeg2': 'codec/mpeg2/mpeg2_test.cc',
  'presets': 'codec/h264/presets_test.cc',
  'quantize': 'quantize/quantize_test.cc',
  'rate_control': 'measure/rate_control_test.cc',
  'rgb': 'colour/rgb_test.cc',
  'video_codec': 'codec/video_codec_test.cc',
}
from_inside = {
  'conversion': 'colour/conversion_test.cc',
  'h264_witness': 'codec/h264/witness_test.cc',
  'hevc_analysis': 'codec/hevc/analysis_test.cc',
  'hevc_witness': 'codec/hevc/witness_test.cc',
  'libwebp': 'codec/webp/libwebp_test.cc',
  'mpeg4_witness': 'codec/mpeg4/witness_test.cc',
  'webp_witness': 'codec/webp/witness_test.cc',
}
# Comparing with x264 takes long, and reaches no code that the witness test does not.
if not sanitized
  from_inside += {'x264': 'codec/h264/x264_test.cc'}
endif

paths = []
foreach name, path : from_outside + from_inside
  paths += path
endforeach
cases = static_library('cases', paths, dependencies: lib_test_needs, kwargs: precompiled)
foreach name, path : from_outside + from_inside
  test(name,
    executable(name + '_test',
      objects: cases.extract_objects(path),
      link_with: name in from_inside ? witness : [],
      dependencies: lib_test_needs,
    ),
    suite: 'lib', protocol: 'gtest', env: test_env,
    timeout: name in from_inside ? 900 : 600,
    priority: name in from_inside ? 1 : 0,
  )
endforeach

test('threads',
  executable('threads_test', 'frame/threads_test.cc',
    dependencies: [images_dep, frontend_dep, gtest_main_dep],
    override_options: joined,
  ),
  suite: 'lib', protocol: 'gtest', env: test_env, timeout: 600,
)
