command_needs = [elements_dep]
foreach name, version : {'libavformat': '>= 59.27', 'libavcodec': '>= 59.37', 'libavutil': [],
                         'libswscale': [], 'libswresample': [], 'libjpeg': [], 'libpng': [],
                         'libtiff-4': [], 'libwebp': [], 'libexif': [], 'cairo': [], 'CLI11': []}
  command_needs += dependency(name, version: version, required: wanted_command,
    include_type: 'system', disabler: true)
endforeach
command_needs += cpp.find_library('tiffxx', required: wanted_command, disabler: true)

# Only these touch pixels. The rest builds sooner with no optimization.
pixel_code = static_library('pixels',
  files('frames.cc', 'input/input.cc'),
  dependencies: command_needs,
  override_options: joined,
)

command = executable('dctsim',
  files(
    'assignments.cc',
    'degrade.cc',
    'folder.cc',
    'input/demuxer.cc',
    'main.cc',
    'output/file.cc',
    'output/output.cc',
    'run.cc',
    'sweep.cc',
  ),
  cpp_args: '-DDCTSIM_VERSION="@0@"'.format(meson.project_version()),
  link_with: pixel_code,
  dependencies: command_needs,
  override_options: ['optimization=0', joined],
  install: true,
  # Finds the library under any prefix.
  install_rpath: '$ORIGIN' / '..' / get_option('libdir'),
)
if not is_disabler(command)
  install_man('dctsim.1')
endif
