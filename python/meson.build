python_installation = import('python').find_installation()
python_needs = [dctsim_dep, frontend_dep, python_installation.dependency(include_type: 'system'),
                dependency('pybind11', version: '>= 2.10', include_type: 'system')]
native_sources = files('blocks.cc', 'coder.cc', 'floats.cc', 'module.cc', 'settings.cc', 'stream.cc')
subdir('dctsim')

# The build folder holds a whole package.
python_build_dir = meson.current_build_dir()
python_devenv = environment()
python_devenv.prepend('PYTHONPATH', python_build_dir)
meson.add_devenv(python_devenv)
