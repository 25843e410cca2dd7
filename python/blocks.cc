// The block transforms and the zigzag order.

#include <pybind11/stl.h>

#include <span>

#include "arrays.h"
#include "bindings.h"
#include "dctsim/quantize.h"
#include "dctsim/transform.h"
#include "declarations.h"
#include "gil.h"

namespace dctsim::python {
namespace {

namespace py = pybind11;

// Calls transform(n, from, to) for each of a stack of square blocks.
template <class In, class Out, class Transformer>
void ForEachBlock(py::handle source, py::handle target, const Transformer& transform) {
  const Array blocks(source, 3, Access::kRead);
  const Array results(target, 3, Access::kWrite);
  const std::span from = blocks.Items<const In>();
  const std::span to = results.Items<Out>();
  const std::ptrdiff_t n = blocks.shape(1);
  if (n != blocks.shape(2) || n > 32 || from.size() != to.size()) {
    throw py::value_error("not a stack of blocks");
  }
  const WithoutGil released;
  for (std::ptrdiff_t i = 0; i < blocks.shape(0); ++i) {
    transform(static_cast<int>(n), from.subspan(i * n * n, n * n), to.subspan(i * n * n, n * n));
  }
}

}  // namespace

void BindBlocks(py::module_& module) {
  using declared::Values;
  module.def("zigzag_order", ZigzagOrder);
  module.def("forward", [](py::handle source, py::handle target) {
    ForEachBlock<double, double>(source, target,
                                 [](int n, auto from, auto to) { ForwardDct(n, from, to); });
  });
  module.def("inverse", [](py::handle source, py::handle target) {
    ForEachBlock<double, double>(source, target,
                                 [](int n, auto from, auto to) { InverseDct(n, from, to); });
  });
  module.def("forward_fixed", [](py::handle source, py::handle target, const Values& values) {
    ForEachBlock<std::int16_t, std::int32_t>(source, target, [&](int n, auto from, auto to) {
      ForwardDct(values.transform, static_cast<BlockSize>(n), from, to);
    });
  });
  module.def("inverse_fixed", [](py::handle source, py::handle target, const Values& values) {
    ForEachBlock<std::int32_t, std::int16_t>(source, target, [&](int n, auto from, auto to) {
      InverseDct(values.transform, static_cast<BlockSize>(n), from, to);
    });
  });
}

}  // namespace dctsim::python
