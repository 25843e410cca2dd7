plugin_dir = get_option('libdir') / 'gstreamer-1.0'

# For programs that link the plugin in, as the command does so that it needs no plugin path.
static_plugin = static_library('gstdctsim',
  files(
    'formats.cc',
    'frame_clock.cc',
    'frame_view.cc',
    'gop_triggers.cc',
    'gstdctsim.cc',
    'gstdctsimbase.cc',
    'gstdctsimrgb.cc',
    'mapped_frame.cc',
    'messages.cc',
    'plugin.cc',
    'properties.cc',
    'property_types.cc',
  ),
  cpp_args: ['-DPACKAGE="dctsim"', '-DDCTSIM_VERSION="@0@"'.format(meson.project_version())],
  dependencies: [dctsim_dep, gst_video_dep, frontend_dep],
  gnu_symbol_visibility: 'inlineshidden',
  override_options: joined,
  install: get_option('default_library') != 'shared',
  install_dir: plugin_dir,
)
plugin_needs = [dctsim_dep, gst_video_dep, dependency('threads')]
elements_dep = declare_dependency(link_with: static_plugin, include_directories: ['.', declarations_include],
  dependencies: plugin_needs)
meson.override_dependency('gstdctsim', elements_dep)

gstdctsim = shared_module('gstdctsim',
  link_whole: static_plugin,
  dependencies: plugin_needs,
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
