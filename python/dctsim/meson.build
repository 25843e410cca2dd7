off_the_path = installed and get_option('prefix') != '/usr'
python_module = python_installation.extension_module('_native', native_sources,
  # Comparisons of floats are not vectorized while they may trap.
  cpp_args: ['-DDCTSIM_VERSION="@0@"'.format(meson.project_version()), '-fno-trapping-math'],
  override_options: ['optimization=3', joined],
  dependencies: python_needs,
  gnu_symbol_visibility: 'inlineshidden',
  subdir: 'dctsim',
  install: true,
  install_rpath: off_the_path ? get_option('prefix') / get_option('libdir') : '',
)

python_files = ['__init__.py', '_batch.py', '_blocks.py', '_draws.py', '_floats.py', '_frames.py',
                '_images.py', '_like.py', '_native.pyi', '_random.py', '_report.py', '_settings.py',
                '_simulator.py', 'py.typed', 'torch.py']
python_installation.install_sources(python_files, subdir: 'dctsim', pure: false)
foreach name : python_files
  configure_file(input: name, output: name, copy: true)
endforeach
