# A small part of scripts/compare, on material that the constants were not fitted to.
media = '/usr/lib/python3/dist-packages/imageio/resources/images'
foreach encoder, options : {
  'libx264': ['--calls=12', media / 'realshort.mp4'],
  'libx265': ['--calls=6', '--by=crf', media / 'realshort.mp4'],
  'mpeg2video': ['--calls=6', '--by=bitrate', media / 'realshort.mp4'],
  'mpeg4': ['--calls=6', media / 'realshort.mp4'],
  'webp': ['--calls=12', '--max-height=512', media / 'astronaut.png', media / 'realshort.mp4'],
}
  test('fidelity_' + encoder, python_installation,
    args: [files('compare.py'), '--check', '--max-height=256', '--encoder', encoder, options],
    suite: 'python', env: python_env, depends: python_module, timeout: 600,
  )
endforeach
test('fidelity_scripts', python_installation,
  args: ['-m', 'pytest', '-q', '-p', 'no:cacheprovider', files('scripts_test.py')],
  suite: 'python', env: python_env, depends: python_module, timeout: 600,
)
