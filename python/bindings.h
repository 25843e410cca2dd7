// The native half of the Python package. dctsim/_native.pyi states what it offers. It checks all
// that could crash; the Python half words the errors about arrays.

#ifndef DCTSIM_PYTHON_BINDINGS_H_
#define DCTSIM_PYTHON_BINDINGS_H_

#include <pybind11/pybind11.h>

#include "declarations.h"

namespace dctsim::python {

// With the keywords of a call.
declared::Values Changed(declared::Values values, const pybind11::dict& changes);

void BindSettings(pybind11::module_& module);
void BindStream(pybind11::module_& module);
void BindBlocks(pybind11::module_& module);

}  // namespace dctsim::python

#endif  // DCTSIM_PYTHON_BINDINGS_H_
