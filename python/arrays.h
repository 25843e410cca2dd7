// Arrays come through the buffer protocol. pybind11's own array type reads NumPy's structures, and
// before 2.12 it misreads those of NumPy 2.

#ifndef DCTSIM_PYTHON_ARRAYS_H_
#define DCTSIM_PYTHON_ARRAYS_H_

#include <pybind11/pybind11.h>

#include <cstddef>
#include <span>

namespace dctsim::python {

enum class Access { kRead, kWrite };

// Holds an object's memory in place. It must be made and destroyed under the GIL.
class Array {
 public:
  Array(pybind11::handle object, int axes, Access access) {
    const int flags = access == Access::kWrite ? PyBUF_RECORDS : PyBUF_RECORDS_RO;
    if (PyObject_GetBuffer(object.ptr(), &view_, flags) != 0) throw pybind11::error_already_set();
    if (view_.ndim == axes) return;
    PyBuffer_Release(&view_);
    throw pybind11::value_error("an array has the wrong number of axes");
  }
  Array(const Array&) = delete;
  Array& operator=(const Array&) = delete;
  ~Array() { PyBuffer_Release(&view_); }

  std::byte* data() const { return static_cast<std::byte*>(view_.buf); }
  std::ptrdiff_t shape(int axis) const { return view_.shape[axis]; }
  std::ptrdiff_t stride(int axis) const { return view_.strides[axis]; }  // In bytes.
  std::ptrdiff_t item_size() const { return view_.itemsize; }

  template <class T>
  std::span<T> Items() const {
    if (view_.itemsize != sizeof(T) || PyBuffer_IsContiguous(&view_, 'C') == 0) {
      throw pybind11::value_error("an array has the wrong type or layout");
    }
    return {static_cast<T*>(view_.buf), view_.len / sizeof(T)};
  }

 private:
  Py_buffer view_ = {};
};

}  // namespace dctsim::python

#endif  // DCTSIM_PYTHON_ARRAYS_H_
