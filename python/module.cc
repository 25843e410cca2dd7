#include "bindings.h"

PYBIND11_MODULE(_native, module) {
  module.attr("version") = DCTSIM_VERSION;
  dctsim::python::BindSettings(module);
  dctsim::python::BindStream(module);
  dctsim::python::BindBlocks(module);
}
