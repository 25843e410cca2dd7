// Lets other Python threads run.

#ifndef DCTSIM_PYTHON_GIL_H_
#define DCTSIM_PYTHON_GIL_H_

#include <pybind11/pybind11.h>
#include <unistd.h>

namespace dctsim::python {

class WithoutGil {
 public:
  WithoutGil() = default;
  WithoutGil(const WithoutGil&) = delete;
  WithoutGil& operator=(const WithoutGil&) = delete;

  // If the interpreter is exiting, Python ends a daemon thread here by unwinding it. That would
  // abort the process, and free objects without the GIL. So the thread waits for the exit instead.
  ~WithoutGil() {
    try {
      PyEval_RestoreThread(thread_);
    } catch (...) {
      while (true) pause();
    }
  }

 private:
  PyThreadState* thread_ = PyEval_SaveThread();
};

}  // namespace dctsim::python

#endif  // DCTSIM_PYTHON_GIL_H_
