#include "dctsim/simulator.h"

#include "frame/validate.h"
#include "stream.h"

namespace dctsim {

class Simulator::Stream : public StreamCoder {
 public:
  template <class... Views>
  static Report Run(std::unique_ptr<Stream>& stream, const Settings& settings,
                    const ParallelFor& parallel_for, const Views&... views) {
    Validate(settings);
    Validate(views...);
    if (stream == nullptr) stream = std::make_unique<Stream>();  // After a move.
    return stream->Process(views..., settings, Threads(parallel_for));
  }
};

Simulator::Simulator() : stream_(std::make_unique<Stream>()) {}
Simulator::Simulator(Simulator&& other) noexcept = default;
Simulator& Simulator::operator=(Simulator&& other) noexcept = default;
Simulator::~Simulator() = default;

Report Simulator::Process(const FrameView& frame, const Settings& settings,
                          const ParallelFor& parallel_for) {
  return Stream::Run(stream_, settings, parallel_for, frame);
}

Report Simulator::ProcessRgb(const RgbView& frame, const Settings& settings,
                             const ParallelFor& parallel_for) {
  return ProcessRgbInto(frame, frame.planes, settings, parallel_for);
}

Report Simulator::ProcessRgbInto(const RgbView& source, const PlaneViews& result,
                                 const Settings& settings, const ParallelFor& parallel_for) {
  return Stream::Run(stream_, settings, parallel_for, source, result);
}

void Simulator::StartGop() {
  if (stream_ != nullptr) stream_->StartGop();
}

}  // namespace dctsim
