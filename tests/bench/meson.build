bench = executable('bench', 'cases.cc', 'comparisons.cc', 'main.cc',
  dependencies: [support_dep, needs['benchmark'], needs['libturbojpeg'], needs['libavcodec'],
                 needs['libavutil']],
)
bench_env = environment({'GST_PLUGIN_PATH': plugin_build_dir})
benchmark('speed', bench, env: bench_env, depends: gstdctsim, timeout: 1800, verbose: true)
