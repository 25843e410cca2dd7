python_env = environment({
  'GST_PLUGIN_PATH': plugin_build_dir,
  'GST_REGISTRY': meson.current_build_dir() / 'registry.bin',
  'PYTHONDONTWRITEBYTECODE': '1',
  'PYTHONPATH': python_build_dir,
})
test('python', python_installation,
  args: ['-m', 'pytest', '-q', '-p', 'no:cacheprovider', meson.current_source_dir()],
  suite: 'python', env: python_env, depends: [python_module, gstdctsim], timeout: 600,
)
foreach name : ['python_speed', 'scaling']
  benchmark(name, python_installation, args: files('../bench' / name + '.py'), env: python_env,
    depends: python_module, timeout: 900, verbose: true)
endforeach
