# What the elements and the Python package share. It needs neither GStreamer nor Python.
frontend_dep = declare_dependency(
  sources: files('shares.cc', 'workers.cc'),
  include_directories: ['.', declarations_include],
  dependencies: dependency('threads'),
)
