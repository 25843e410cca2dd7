# A small part of scripts/compare, on a clip that the constants were not fitted to.
test('fidelity', python_installation,
  args: [files('compare.py'), '--check', '--max-height=256', '--calls=12',
         '/usr/lib/python3/dist-packages/imageio/resources/images/realshort.mp4'],
  suite: 'python', env: python_env, depends: python_module, timeout: 600,
)
