// A Simulator that Python's threads may share, and that survives a fork.

#include <pybind11/numpy.h>
#include <pybind11/stl.h>
#include <unistd.h>

#include <algorithm>
#include <memory>
#include <mutex>
#include <thread>
#include <tuple>
#include <utility>
#include <vector>

#include "bindings.h"
#include "dctsim/simulator.h"
#include "declarations.h"
#include "workers.h"

namespace dctsim::python {
namespace {

namespace py = pybind11;
using declared::Values;
using Samples = py::array_t<std::uint8_t, 0>;

// Of the array's axes `rows` and `rows + 1`, from `offset` on. The library checks the rest.
PlaneView PlaneOf(Samples& array, int rows, std::ptrdiff_t offset) {
  const auto limited = [](py::ssize_t value) {
    return static_cast<int>(std::clamp<py::ssize_t>(value, -1, kMaxDimension + 1));
  };
  return {array.mutable_data() + offset, limited(array.shape(rows + 1)), limited(array.shape(rows)),
          array.strides(rows), limited(array.strides(rows + 1))};
}

py::dict AsDict(const Report& report) {
  using py::literals::operator""_a;
  py::dict fields("frame_type"_a = report.type == FrameType::kIntra ? "I" : "P",
                  "quality"_a = report.quality, "qp"_a = report.qp,
                  "out_of_reach"_a = report.rate == RateStatus::kOutOfReach);
  if (report.qscale != 0) fields["qscale"] = report.qscale;
  if (const std::optional<Measurement>& m = report.measurement) {
    fields.attr("update")("bits"_a = m->bits, "psnr"_a = m->psnr, "psnr_y"_a = m->plane_psnr[0],
                          "psnr_u"_a = m->plane_psnr[1], "psnr_v"_a = m->plane_psnr[2],
                          "psnr_rgb"_a = m->psnr_rgb, "zero_fraction"_a = m->zero_fraction);
  }
  return fields;
}

class Stream {
 public:
  Stream() = default;
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream() { LeaveParentsThreads(); }

  // The axes are frames, rows, columns and channels. Returns the last frame's report.
  py::dict CodePixels(Samples frames, bool blue_first, const Values& values,
                      std::int64_t nanoseconds) {
    if (frames.ndim() != 4 || frames.shape(3) == 0 || frames.shape(3) == 2) {
      throw py::value_error("not frames of pixels");
    }
    const bool grey = frames.shape(3) == 1;
    std::vector<RgbView> views(frames.shape(0),
                               {.duration = std::chrono::nanoseconds(nanoseconds)});
    for (py::ssize_t i = 0; i < frames.shape(0); ++i) {
      for (int c = 0; c < (grey ? 1 : 3); ++c) {
        views[i].planes[blue_first && !grey ? 2 - c : c] =
            PlaneOf(frames, 1, i * frames.strides(0) + c * frames.strides(3));
      }
    }
    Report report;
    Locked([&](State& state) {
      const ParallelFor threads = ThreadsFor(state, values);
      for (const RgbView& view : views) {
        report = grey ? state.simulator.Process(
                            {view.planes, ChromaFormat::kGray, view.scan, view.duration}, values,
                            threads)
                      : state.simulator.ProcessRgb(view, values, threads);
      }
    });
    return AsDict(report);
  }

  py::dict CodePlanes(std::vector<Samples> planes, const Values& values, std::int64_t nanoseconds) {
    FrameView view = {.chroma = ChromaFormat::kGray,
                      .duration = std::chrono::nanoseconds(nanoseconds)};
    for (std::size_t p = 0; p < planes.size(); ++p) view.planes.at(p) = PlaneOf(planes[p], 0, 0);
    if (planes.size() > 1) {
      // A frame of one row or column fits several. The most common comes first.
      const auto halves = [&](int PlaneView::*side) {
        return view.planes[1].*side == (view.planes[0].*side + 1) / 2;
      };
      view.chroma = !halves(&PlaneView::width)   ? ChromaFormat::k444
                    : halves(&PlaneView::height) ? ChromaFormat::k420
                                                 : ChromaFormat::k422;
    }
    Report report;
    Locked([&](State& state) {
      report = state.simulator.Process(view, values, ThreadsFor(state, values));
    });
    return AsDict(report);
  }

  void StartGop() {
    Locked([](State& state) { state.simulator.StartGop(); });
  }

 private:
  struct State {
    std::mutex mutex;
    Simulator simulator;
    std::unique_ptr<frontend::Workers> workers;
  };

  static ParallelFor ThreadsFor(State& state, const Values& values) {
    if (values.n_threads == 1) return {};
    if (state.workers == nullptr) state.workers = std::make_unique<frontend::Workers>();
    const int cpus =
        std::min(static_cast<int>(std::thread::hardware_concurrency()), declared::kMaxThreads);
    return state.workers->For(values.n_threads == 0 ? cpus : values.n_threads);
  }

  // A forked child has none of its parent's other threads. What they used can be neither ended nor
  // freed, and a stream that one was in the middle of starts afresh.
  void LeaveParentsThreads() {
    const pid_t process = getpid();
    if (std::exchange(process_, process) == process || state_ == nullptr) return;
    const std::unique_lock lock(state_->mutex, std::try_to_lock);
    if (lock) {
      std::ignore = state_->workers.release();
    } else {
      std::ignore = state_.release();
    }
  }

  template <class Work>
  void Locked(const Work& work) {
    LeaveParentsThreads();
    if (state_ == nullptr) state_ = std::make_unique<State>();
    State& state = *state_;
    const py::gil_scoped_release released;
    const std::scoped_lock lock(state.mutex);
    work(state);
  }

  pid_t process_ = getpid();
  std::unique_ptr<State> state_;
};

}  // namespace

void BindStream(py::module_& module) {
  using py::literals::operator""_a;
  module.attr("max_dimension") = kMaxDimension;
  py::class_<Stream>(module, "Stream")
      .def(py::init())
      .def("code_pixels", &Stream::CodePixels, "frames"_a.noconvert(), "blue_first"_a, "values"_a,
           "nanoseconds"_a)
      .def("code_planes", &Stream::CodePlanes, "planes"_a.noconvert(), "values"_a, "nanoseconds"_a)
      .def("start_gop", &Stream::StartGop);
}

}  // namespace dctsim::python
