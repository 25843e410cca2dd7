# These run other programs, which cannot load a plugin built with a sanitizer.
pipeline_tests = not sanitized and not is_disabler(command)
foreach name : ['gst-launch-1.0', 'ffmpeg', 'parallel']
  pipeline_tests = pipeline_tests and find_program(name, required: wanted_tests).found()
endforeach

# The first Python on the path is often not the one with the system's PyGObject.
python = disabler()
foreach name : ['python3', '/usr/bin/python3']
  candidate = find_program(name, required: false)
  imports = ['-c', 'import gi, PIL, numpy']
  if candidate.found() and run_command(candidate, imports, check: false).returncode() == 0
    python = candidate
    break
  endif
endforeach
assert(python.found() or not wanted_tests.enabled(),
  'The tests need Python 3 with PyGObject, Pillow and NumPy')
pipeline_tests = pipeline_tests and python.found()

if pipeline_tests
  pipeline_env = environment({
    'DCTSIM_BUILD_DIR': meson.global_build_root(),
    'G_DEBUG': 'fatal-criticals',
    'GST_PLUGIN_PATH': plugin_build_dir,
    'GST_REGISTRY': meson.current_build_dir() / 'registry.bin',
    'PYTHONDONTWRITEBYTECODE': '1',
  })
  foreach name : ['command', 'containers', 'docs', 'folders', 'guards', 'install', 'launch',
                  'scripts', 'stills', 'videos']
    # Two of them run Ninja or Meson in the build folder.
    test(name, python, args: files(name + '_test.py'), suite: 'pipeline', env: pipeline_env,
      depends: [gstdctsim, command], timeout: 600, is_parallel: name != 'install')
  endforeach
endif
