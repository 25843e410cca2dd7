# These run other programs, which cannot load a plugin built with a sanitizer.
pipeline_tests = not sanitized
foreach name : ['gst-launch-1.0', 'gst-discoverer-1.0', 'ffmpeg', 'gnuplot', 'parallel']
  pipeline_tests = pipeline_tests and find_program(name, required: wanted_tests).found()
endforeach

# The first Python on the path is often not the one with the system's PyGObject.
python = disabler()
foreach name : ['python3', '/usr/bin/python3']
  candidate = find_program(name, required: false)
  if (candidate.found()
      and run_command(candidate, '-c', 'import gi, PIL', check: false).returncode() == 0)
    python = candidate
    break
  endif
endforeach
assert(python.found() or not wanted_tests.enabled(), 'The tests need Python 3 with PyGObject and Pillow')
pipeline_tests = pipeline_tests and python.found()

if pipeline_tests
  pipeline_env = environment({
    'DCTSIM_BUILD_DIR': meson.global_build_root(),
    'G_DEBUG': 'fatal-criticals',
    'GST_PLUGIN_PATH': plugin_build_dir,
    'GST_REGISTRY': meson.current_build_dir() / 'registry.bin',
    'PYTHONDONTWRITEBYTECODE': '1',
  })
  foreach name : ['docs', 'install', 'launch', 'scripts']
    # Two of them run Ninja or Meson in the build folder.
    test(name, python, args: files(name + '_test.py'), suite: 'pipeline', env: pipeline_env,
      depends: gstdctsim, timeout: 600, is_parallel: name != 'install')
  endforeach
endif
