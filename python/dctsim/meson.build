off_the_path = installed and get_option('prefix') != '/usr'
python_module = python_installation.extension_module('_native', native_sources,
  cpp_args: '-DDCTSIM_VERSION="@0@"'.format(meson.project_version()),
  dependencies: python_needs,
  gnu_symbol_visibility: 'inlineshidden',
  subdir: 'dctsim',
  install: true,
  install_rpath: off_the_path ? get_option('prefix') / get_option('libdir') : '',
)

python_files = ['__init__.py', '_blocks.py', '_frames.py', '_native.pyi', '_report.py',
                '_settings.py', '_simulator.py', 'py.typed']
python_installation.install_sources(python_files, subdir: 'dctsim', pure: false)
foreach name : python_files
  configure_file(input: name, output: name, copy: true)
endforeach
