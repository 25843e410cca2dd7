plugin_dir = get_option('libdir') / 'gstreamer-1.0'

# The command links them in, so that it needs no plugin path.
elements_dep = declare_dependency(
  link_with: static_library('elements',
    files(
      'elements.cc',
      'formats.cc',
      'frame_clock.cc',
      'frame_view.cc',
      'gop_triggers.cc',
      'gstdctsim.cc',
      'mapped_frame.cc',
      'messages.cc',
      'properties.cc',
      'property_types.cc',
    ),
    dependencies: [dctsim_dep, gst_video_dep, frontend_dep],
    gnu_symbol_visibility: 'inlineshidden',
  ),
  include_directories: '.',
  dependencies: [dctsim_dep, gst_video_dep, dependency('threads')],
)

gstdctsim = shared_module('gstdctsim', 'plugin.cc',
  cpp_args: ['-DPACKAGE="dctsim"', '-DDCTSIM_VERSION="@0@"'.format(meson.project_version())],
  dependencies: elements_dep,
  gnu_symbol_visibility: 'inlineshidden',
  link_args: cpp.get_supported_link_arguments(
    '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map'),
  link_depends: 'exports.map',
  install: true,
  install_dir: plugin_dir,
  # Finds the library under any prefix.
  install_rpath: '$ORIGIN/..',
)

plugin_build_dir = meson.current_build_dir()
devenv = environment()
devenv.prepend('GST_PLUGIN_PATH', plugin_build_dir)
meson.add_devenv(devenv)
