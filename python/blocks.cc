// The block transforms and the zigzag order.

#include <pybind11/numpy.h>
#include <pybind11/stl.h>

#include <span>

#include "bindings.h"
#include "dctsim/quantize.h"
#include "dctsim/transform.h"
#include "declarations.h"

namespace dctsim::python {
namespace {

namespace py = pybind11;
template <class T>
using Blocks = py::array_t<T, py::array::c_style>;

// Calls transform(n, from, to) for each of a stack of square blocks.
template <class Out, class In, class Transformer>
Blocks<Out> ForEachBlock(const Blocks<In>& blocks, const Transformer& transform) {
  if (blocks.ndim() != 3 || blocks.shape(1) != blocks.shape(2) || blocks.shape(1) > 32) {
    throw py::value_error("not a stack of blocks");
  }
  const py::ssize_t count = blocks.shape(0);
  const py::ssize_t n = blocks.shape(1);
  Blocks<Out> result({count, n, n});
  const std::span from(blocks.data(), blocks.size());
  const std::span to(result.mutable_data(), result.size());
  {
    const py::gil_scoped_release released;
    for (py::ssize_t i = 0; i < count; ++i) {
      transform(static_cast<int>(n), from.subspan(i * n * n, n * n), to.subspan(i * n * n, n * n));
    }
  }
  return result;
}

}  // namespace

void BindBlocks(py::module_& module) {
  using declared::Values;
  module.def("zigzag_order", ZigzagOrder);
  module.def("forward", [](const Blocks<double>& blocks) {
    return ForEachBlock<double>(blocks, [](int n, auto from, auto to) { ForwardDct(n, from, to); });
  });
  module.def("inverse", [](const Blocks<double>& blocks) {
    return ForEachBlock<double>(blocks, [](int n, auto from, auto to) { InverseDct(n, from, to); });
  });
  module.def("forward_fixed", [](const Blocks<std::int16_t>& blocks, const Values& values) {
    return ForEachBlock<std::int32_t>(blocks, [&](int n, auto from, auto to) {
      ForwardDct(values.transform, static_cast<BlockSize>(n), from, to);
    });
  });
  module.def("inverse_fixed", [](const Blocks<std::int32_t>& blocks, const Values& values) {
    return ForEachBlock<std::int16_t>(blocks, [&](int n, auto from, auto to) {
      InverseDct(values.transform, static_cast<BlockSize>(n), from, to);
    });
  });
}

}  // namespace dctsim::python
