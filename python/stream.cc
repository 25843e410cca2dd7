// A Simulator that Python's threads may share, and that survives a fork.

#include <pybind11/stl.h>
#include <unistd.h>

#include <algorithm>
#include <deque>
#include <memory>
#include <mutex>
#include <tuple>
#include <utility>
#include <vector>

#include "arrays.h"
#include "bindings.h"
#include "coder.h"
#include "declarations.h"
#include "floats.h"
#include "gil.h"

namespace dctsim::python {
namespace {

namespace py = pybind11;
using declared::Values;

// The axes are frames, rows, columns and channels.
void CheckFrames(const Array& frames) {
  const auto fits = [&](int axis) {
    return frames.shape(axis) > 0 && frames.shape(axis) <= kMaxDimension;
  };
  if (!fits(1) || !fits(2) ||
      (frames.shape(3) != 1 && frames.shape(3) != 3 && frames.shape(3) != 4)) {
    throw py::value_error("not frames of pixels");
  }
}

void CheckAlike(const Array& from, const Array& to) {
  CheckFrames(from);
  for (int axis = 0; axis < 4; ++axis) {
    if (from.shape(axis) != to.shape(axis)) throw py::value_error("the shapes differ");
  }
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

// How long a stream lasts.
enum class Life {
  kOpen,
  // Each call is a whole one by itself, so any number of threads may make calls at once.
  kImage,
  kClip,
};

class Stream {
 public:
  explicit Stream(Life life) : life_(life) {}
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream() { LeaveParentsThreads(); }

  // Codes 8-bit frames. Unless they have three channels, the target must hold them already. Returns
  // the last frame's report.
  py::dict CodePixels(py::handle source, py::handle target, bool blue_first, const Values& values,
                      std::int64_t nanoseconds) {
    const Array from(source, 4, Access::kRead);
    const Array to(target, 4, Access::kWrite);
    CheckAlike(from, to);
    const Task task = {blue_first, ValuesFor(from, values), std::chrono::nanoseconds(nanoseconds)};
    Report report;
    Locked([&](State& state) {
      for (std::ptrdiff_t i = 0; i < from.shape(0); ++i) {
        report = state.Code(task, ChannelsOf(from, 1, i * from.stride(0)),
                            ChannelsOf(to, 1, i * to.stride(0)));
      }
    });
    return Told(report);
  }

  // The same from one array of floats to another. It stops before a frame that is not on the scale,
  // and returns None.
  std::optional<py::dict> CodeFloats(py::handle source, py::handle target,
                                     std::pair<double, double> scale, bool blue_first,
                                     const Values& values, std::int64_t nanoseconds) {
    const Array from(source, 4, Access::kRead);
    const Array to(target, 4, Access::kWrite);
    CheckAlike(from, to);
    const Task task = {blue_first, ValuesFor(from, values), std::chrono::nanoseconds(nanoseconds)};
    Report report;
    bool on_scale = true;
    Locked([&](State& state) {
      FloatStage stage(from, {scale.first, scale.second});
      for (std::ptrdiff_t i = 0; i < from.shape(0) && (on_scale = stage.Load(from, i)); ++i) {
        Channels staged = {stage.plane(0)};
        if (from.shape(3) > 1) staged = {stage.plane(0), stage.plane(1), stage.plane(2)};
        report = state.Code(task, staged, staged);
        stage.Store(to, i);
      }
    });
    return on_scale ? std::optional(Told(report)) : std::nullopt;
  }

  py::dict CodePlanes(const py::list& planes, const Values& values, std::int64_t nanoseconds) {
    FrameView view = {.chroma = ChromaFormat::kGray,
                      .duration = std::chrono::nanoseconds(nanoseconds)};
    std::deque<Array> held;
    for (std::size_t p = 0; p < planes.size(); ++p) {
      view.planes.at(p) = PlaneOf(held.emplace_back(planes[p], 2, Access::kWrite), 0, 0);
    }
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
      report = state.simulator.Process(view, values, state.ThreadsFor(values));
    });
    return AsDict(report);
  }

  void StartGop() {
    Locked([](State& state) { state.simulator.StartGop(); });
  }

 private:
  struct State : Coder {
    std::mutex mutex;
  };

  // An encoder knows it of a clip that has one frame.
  Values ValuesFor(const Array& frames, Values values) const {
    if (life_ == Life::kImage ||
        (life_ == Life::kClip && frames.shape(0) == 1 && declared::FollowsEncoder(values))) {
      values.gop_size = 1;
    }
    return values;
  }

  // Of a whole stream, the caller hears only of trouble.
  py::dict Told(const Report& report) const {
    return life_ == Life::kOpen || report.rate == RateStatus::kOutOfReach ? AsDict(report)
                                                                          : py::dict();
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
    if (life_ != Life::kOpen) {
      State state;
      const WithoutGil released;
      return work(state);
    }
    LeaveParentsThreads();
    if (state_ == nullptr) state_ = std::make_unique<State>();
    State& state = *state_;
    const WithoutGil released;
    const std::scoped_lock lock(state.mutex);
    work(state);
  }

  Life life_;
  pid_t process_ = getpid();
  std::unique_ptr<State> state_;
};

// What a stream of Life::kImage does with an array of (H, W, 3), but with the least to convert, for
// a small image's sake. Returns whether the bitrate is out of reach.
bool CodeImage(py::handle source, py::handle target, bool blue_first, const py::dict& changes,
               std::int64_t nanoseconds) {
  Task task = {blue_first, Changed({}, changes), std::chrono::nanoseconds(nanoseconds)};
  task.values.gop_size = 1;
  const Array from(source, 3, Access::kRead);
  const Array to(target, 3, Access::kWrite);
  if (from.shape(2) != 3 || to.shape(2) != 3) throw py::value_error("not an image in colour");
  Coder coder;
  const WithoutGil released;
  return coder.Code(task, ChannelsOf(from, 0, 0), ChannelsOf(to, 0, 0)).rate ==
         RateStatus::kOutOfReach;
}

// Rounds frames of floats to 8 bits, and keeps them only if there is a target, with the axes of one
// grey frame. Returns whether all are on the scale.
bool RoundFloats(py::handle source, py::handle target, std::pair<double, double> scale) {
  const Array from(source, 4, Access::kRead);
  CheckFrames(from);
  std::optional<Array> to;
  if (!target.is_none()) to.emplace(target, 2, Access::kWrite);
  const std::span samples = to ? to->Items<std::uint8_t>() : std::span<std::uint8_t>();
  if (to && std::ssize(samples) != from.shape(1) * from.shape(2)) {
    throw py::value_error("the shapes differ");
  }
  const WithoutGil released;
  FloatStage stage(from, {scale.first, scale.second});
  for (std::ptrdiff_t i = 0; i < from.shape(0); ++i) {
    if (!stage.Load(from, i)) return false;
  }
  std::copy_n(stage.plane(0).data, samples.size(), samples.begin());
  return true;
}

}  // namespace

void BindStream(py::module_& module) {
  module.def("code_image", CodeImage);
  module.def("round_floats", RoundFloats);
  module.attr("max_dimension") = kMaxDimension;
  module.attr("max_threads") = declared::kMaxThreads;
  py::class_<Stream>(module, "Stream")
      .def(py::init([] { return std::make_unique<Stream>(Life::kOpen); }))
      .def("code_pixels", &Stream::CodePixels)
      .def("code_floats", &Stream::CodeFloats)
      .def("code_planes", &Stream::CodePlanes)
      .def("start_gop", &Stream::StartGop);
  module.attr("each_image") = std::make_unique<Stream>(Life::kImage);
  module.attr("each_clip") = std::make_unique<Stream>(Life::kClip);
}

}  // namespace dctsim::python
