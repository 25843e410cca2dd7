installed = get_option('python') != 'wheel'

# A wheel takes Highway's static library, if there is one.
highway_dep = dependency('libhwy', version: '>= 1.0.3', include_type: 'system',
  static: not installed or get_option('prefer_static'))

# The kernel needs vectors of a fixed size with at least four 32-bit lanes, and above 128 bits it
# knows only x86's. So the scalable targets are off, and LoongArch's LASX where Highway has it.
# SSSE3 would add another copy of the kernel for CPUs from before 2010.
unusable = 'HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV'
if cpp.has_header_symbol('hwy/detect_targets.h', 'HWY_LASX', dependencies: highway_dep)
  unusable += '|HWY_LASX'
endif
# Where Highway falls back on scalar code, that must be its 128-bit emulation, not its one-lane
# target. It distrusts the emulation on older GCCs; the tests hold it to the same bytes as the rest.
# Highway 1.3 and 1.4 have no such fallback on x86-64, where SSE2 serves.
highway_args = [
  '-DHWY_WANT_AVX3_DL',
  '-DHWY_BROKEN_EMU128=0',
  '-DHWY_DISABLED_TARGETS=(' + unusable + ')',
]
# Highway 1.0.3 lets AVX3_DL use AVX-VNNI, but does not ask the CPU for it, and Ice Lake and Zen 4
# have only AVX-512's form. Clang does use it. That GCC does not is tested.
if cpp.get_id() != 'gcc' and highway_dep.version().version_compare('< 1.0.4')
  highway_args += '-DDCTSIM_DL_NEEDS_AVX_VNNI'
endif

# One target builds in a fraction of the time. Only Highway's own functions use its instructions, so
# the library can still tell a CPU that lacks them.
simd = get_option('simd')
if simd == 'native'
  probe = cpp.run(files('best_target.cc')[0], args: highway_args, dependencies: highway_dep,
    name: 'the best SIMD target')
  assert(probe.compiled() and probe.returncode() == 0, 'simd=native cannot ask this CPU')
  simd = probe.stdout()
endif
if simd != 'all'
  highway_args += ['-DHWY_COMPILE_ONLY_STATIC', '-DHWY_BASELINE_TARGETS=HWY_' + simd.to_upper()]
endif
summary('SIMD targets', simd)

public_include = include_directories('include')
private_include = include_directories('src')
declarations_include = include_directories('settings')

# The speed of the kernels, and of what measures each tile, moves by a tenth with where they lie.
# So no other code comes before them.
kernels = [
  'src/kernel/plane_walk.cc',
  'src/frame/window.cc',
  'src/codec/jpeg/kernels.cc',
  'src/codec/jpeg/kernels_16x16.cc',
  'src/codec/jpeg/kernels_32x32.cc',
  'src/codec/jpeg/kernels_4x4.cc',
  'src/codec/jpeg/kernels_8x8.cc',
  'src/codec/mpeg2/kernels.cc',
  'src/codec/mpeg2/kernels_intra.cc',
  'src/codec/mpeg2/kernels_predicted.cc',
  'src/codec/mpeg4/encoder/kernels.cc',
  'src/measure/plane_meter.cc',
  'src/measure/squared_error.cc',
  'src/measure/tile_cost.cc',
]
others = [
  'src/codec/band_coder.cc',
  'src/codec/codec.cc',
  'src/codec/delivery.cc',
  'src/codec/h264/codec.cc',
  'src/codec/h264/encoder/inter.cc',
  'src/codec/h264/encoder/intra.cc',
  'src/codec/h264/encoder/picture_coder.cc',
  'src/codec/h264/encoder/planner.cc',
  'src/codec/h264/encoder/presets.cc',
  'src/codec/h264/encoder/quantizer.cc',
  'src/codec/h264/encoder/row_coder.cc',
  'src/codec/h264/standard/bits.cc',
  'src/codec/h264/standard/cavlc.cc',
  'src/codec/h264/standard/deblock.cc',
  'src/codec/hevc/codec.cc',
  'src/codec/hevc/encoder/analysis.cc',
  'src/codec/hevc/encoder/inter.cc',
  'src/codec/hevc/encoder/intra.cc',
  'src/codec/hevc/encoder/offset_choice.cc',
  'src/codec/hevc/encoder/picture_coder.cc',
  'src/codec/hevc/encoder/presets.cc',
  'src/codec/hevc/encoder/site.cc',
  'src/codec/hevc/standard/bits.cc',
  'src/codec/hevc/standard/contexts.cc',
  'src/codec/hevc/standard/deblock.cc',
  'src/codec/hevc/standard/offsets.cc',
  'src/codec/hevc/standard/routines.cc',
  'src/codec/hevc/standard/tree.cc',
  'src/codec/jpeg/bits.cc',
  'src/codec/jpeg/codec.cc',
  'src/codec/jpeg/steps.cc',
  'src/codec/mpeg2/bits.cc',
  'src/codec/mpeg2/codec.cc',
  'src/codec/mpeg2/steps.cc',
  'src/codec/mpeg4/codec.cc',
  'src/codec/mpeg4/encoder/keeper.cc',
  'src/codec/mpeg4/standard/codes.cc',
  'src/codec/qscale_codec.cc',
  'src/codec/video_codec.cc',
  'src/codec/video_task.cc',
  'src/codec/webp/codec.cc',
  'src/codec/webp/encoder/picture_coder.cc',
  'src/codec/webp/encoder/prices.cc',
  'src/codec/webp/encoder/quantizer.cc',
  'src/codec/webp/encoder/quick_coder.cc',
  'src/codec/webp/encoder/segments.cc',
  'src/codec/webp/encoder/spread.cc',
  'src/codec/webp/encoder/thorough_coder.cc',
  'src/codec/webp/standard/bits.cc',
  'src/codec/webp/standard/loop_filter.cc',
  'src/codec/webp/standard/odds.cc',
  'src/colour/chroma_stage.cc',
  'src/colour/rgb_bands.cc',
  'src/colour/rgb_picture.cc',
  'src/colour/row_ends.cc',
  'src/colour/to_rgb.cc',
  'src/colour/to_ycc.cc',
  'src/colour/ycc_rows.cc',
  'src/frame/picture.cc',
  'src/frame/validate.cc',
  'src/kernel/reference_kernel.cc',
  'src/measure/frame_meter.cc',
  'src/measure/rate_control.cc',
  'src/motion/compensate.cc',
  'src/motion/frame_store.cc',
  'src/motion/gop.cc',
  'src/motion/half_search.cc',
  'src/motion/reference_frame.cc',
  'src/motion/weight.cc',
  'src/planning/crf_model.cc',
  'src/planning/cut_detector.cc',
  'src/planning/inheritance.cc',
  'src/planning/one_pass_rate.cc',
  'src/planning/qscale_rate.cc',
  'src/planning/survey.cc',
  'src/planning/unrest.cc',
  'src/quantize/definition.cc',
  'src/quantize/quantization.cc',
  'src/quantize/steps.cc',
  'src/quantize/zigzag.cc',
  'src/settings.cc',
  'src/simd/target.cc',
  'src/simulator.cc',
  'src/stream.cc',
  'src/transform/definition.cc',
  'src/transform/single_block.cc',
]
sources = files(kernels, others)

# Joined into two files, the library has its headers read twice in all, and not for each file.
if get_option('unity') != 'off'
  sources = []
  foreach unit, paths : {'kernels.joined.cc': kernels, 'others.joined.cc': others}
    lines = {'unit': unit, 'for_each_target': '', 'once': ''}
    foreach path : paths
      part = import('fs').read(path).contains('#if HWY_ONCE') ? 'for_each_target' : 'once'
      lines += {part: lines[part] + '#include "@0@"\n'.format(path)}
    endforeach
    sources += configure_file(input: 'joined.cc.in', output: unit, configuration: lines)
  endforeach
endif

libdctsim = library('dctsim', sources,
  # Otherwise the kernels' speed varies by a twentieth with whatever is linked before them.
  cpp_args: highway_args + cpp.get_supported_arguments('-falign-functions=64'),
  cpp_pch: get_option('unity') == 'off' ? 'pch/system.h' : [],
  include_directories: [public_include, private_include, declarations_include],
  dependencies: highway_dep,
  # As a subproject it inherits the parent's build type, and an unoptimised kernel is of no use.
  override_options: ['unity=off'] + (meson.is_subproject() ? ['optimization=3'] : []),
  gnu_symbol_visibility: 'inlineshidden',
  link_args: cpp.get_supported_link_arguments(
    '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map'),
  link_depends: 'exports.map',
  version: meson.project_version(),
  install: installed,
)

dctsim_dep = declare_dependency(link_with: libdctsim, include_directories: public_include)
meson.override_dependency('dctsim', dctsim_dep)

if not installed
  subdir_done()
endif
install_subdir('include/dctsim', install_dir: get_option('includedir'))
import('pkgconfig').generate(libdctsim,
  description: 'Block DCTs, quantization and the damage of DCT compression (C++20)',
)
