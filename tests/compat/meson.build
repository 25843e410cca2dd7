# The files in b8edc0f/ are what these programs print with a build of that commit, the first release.
# They are never regenerated: a line that no longer holds is a break.
check = files('check.py')
foreach name : ['library_facts', 'public_names']
  program = executable(name, name + '.cc', dependencies: images_dep)
  test(name, find_program('python3'), args: [check, files('b8edc0f' / name + '.txt'), program],
    suite: 'compat', timeout: 600)
endforeach

if pipeline_tests
  test('element_facts', python,
    args: [check, files('b8edc0f/element_facts.txt'), python.full_path(), files('element_facts.py')],
    suite: 'compat', env: pipeline_env, depends: gstdctsim, timeout: 600)
endif
