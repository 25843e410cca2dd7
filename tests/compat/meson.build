# Each folder is named after a released commit, and holds what these programs print with a build of
# it. The files are never regenerated: a line that no longer holds is a break.
check = files('check.py')
foreach name : ['library_facts', 'public_names', 'public_names_2']
  program = executable(name, name + '.cc', dependencies: images_dep)
  test(name, find_program('python3'), args: [check, name, program], suite: 'compat', timeout: 600)
endforeach

if pipeline_tests
  foreach name : ['element_facts', 'command_facts']
    test(name, python, args: [check, name, python.full_path(), files(name + '.py')],
      suite: 'compat', env: pipeline_env, depends: [gstdctsim, command], timeout: 600)
  endforeach
endif

if get_option('python') == 'enabled'
  test('python_facts', python_installation,
    args: [check, 'python_facts', python_installation.full_path(), files('python_facts.py')],
    suite: 'compat', env: {'PYTHONDONTWRITEBYTECODE': '1', 'PYTHONPATH': python_build_dir},
    depends: python_module, timeout: 600)
endif
