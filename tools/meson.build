command_needs = [elements_dep]
foreach name : ['gstreamer-app-1.0', 'gstreamer-pbutils-1.0', 'gdk-pixbuf-2.0', 'libpng', 'cairo',
                'CLI11']
  command_needs += dependency(name, required: wanted_command, include_type: 'system', disabler: true)
endforeach

command = executable('dctsim',
  files(
    'arguments.cc',
    'assignments.cc',
    'console.cc',
    'degrade.cc',
    'demuxer.cc',
    'figures.cc',
    'image_file.cc',
    'image_header.cc',
    'input.cc',
    'main.cc',
    'matroska_file.cc',
    'output_file.cc',
    'pipeline.cc',
    'plot.cc',
    'png_file.cc',
    'preparation.cc',
    'raster.cc',
    'run.cc',
    'sweep.cc',
    'y4m_file.cc',
  ),
  cpp_args: '-DDCTSIM_VERSION="@0@"'.format(meson.project_version()),
  dependencies: command_needs,
  # None of its own code touches many pixels, and it builds sooner so.
  override_options: 'optimization=0',
  install: true,
  # Finds the library under any prefix.
  install_rpath: '$ORIGIN' / '..' / get_option('libdir'),
)
if not is_disabler(command)
  install_man('dctsim.1')
endif
