project('dctsim', 'cpp',
  version: '3.0.0',
  license: 'MIT',
  meson_version: '>= 0.63',
  default_options: ['buildtype=release', 'cpp_std=c++20', 'unity_size=99', 'warning_level=2'],
)

if host_machine.endian() != 'little'
  error('dctsim needs a little-endian CPU: its kernel reads pairs of values as one word')
endif

cpp = meson.get_compiler('cpp')
# A fused multiply-add rounds differently, and output must not depend on the CPU.
add_project_arguments('-ffp-contract=off', language: 'cpp')

# For a target whose files spend most of their time to compile on the same headers.
joined = 'unity=on'

subdir('lib')
subdir('frontend')

gst_video_dep = dependency('gstreamer-video-1.0', version: '>= 1.20', include_type: 'system',
  required: get_option('plugin'))
if gst_video_dep.found()
  subdir('plugin')
endif

wanted_command = get_option('command').disable_auto_if(meson.is_subproject())
wanted_command = wanted_command.require(gst_video_dep.found(),
  error_message: 'The command needs the plugin')
command = disabler()
if wanted_command.allowed()
  subdir('tools')
endif

if get_option('python') != 'disabled'
  subdir('python')
endif

wanted_tests = get_option('tests').disable_auto_if(meson.is_subproject())
if wanted_tests.allowed()
  subdir('tests')
endif
