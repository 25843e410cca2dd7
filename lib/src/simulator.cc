#include "dctsim/simulator.h"

#include "frame/validate.h"
#include "stream.h"

namespace dctsim {

class Simulator::Stream : public StreamCoder {
 public:
  template <class View>
  static Report Run(std::unique_ptr<Stream>& stream, const View& frame, const Settings& settings,
                    const ParallelFor& parallel_for) {
    Validate(settings);
    Validate(frame);
    if (stream == nullptr) stream = std::make_unique<Stream>();  // After a move.
    return stream->Process(frame, settings, Threads(parallel_for));
  }
};

Simulator::Simulator() : stream_(std::make_unique<Stream>()) {}
Simulator::Simulator(Simulator&& other) noexcept = default;
Simulator& Simulator::operator=(Simulator&& other) noexcept = default;
Simulator::~Simulator() = default;

Report Simulator::Process(const FrameView& frame, const Settings& settings,
                          const ParallelFor& parallel_for) {
  return Stream::Run(stream_, frame, settings, parallel_for);
}

Report Simulator::ProcessRgb(const RgbView& frame, const Settings& settings,
                             const ParallelFor& parallel_for) {
  return Stream::Run(stream_, frame, settings, parallel_for);
}

void Simulator::StartGop() {
  if (stream_ != nullptr) stream_->StartGop();
}

}  // namespace dctsim
