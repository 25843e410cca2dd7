#include "codec/codec.h"

#include <stdexcept>
#include <string>

#include "checks/require.h"
#include "codec/h264/codec.h"
#include "codec/hevc/codec.h"
#include "codec/jpeg/codec.h"
#include "codec/mpeg2/codec.h"
#include "codec/mpeg4/codec.h"
#include "codec/webp/codec.h"
#include "declarations.h"

namespace dctsim {

const CodecEntry& CodecFor(Mode mode) {
  if (mode == Mode::kMpeg2) return mpeg2::kCodec;
  if (mode == Mode::kH264) return h264::kCodec;
  if (mode == Mode::kHevc) return hevc::kCodec;
  if (mode == Mode::kWebp) return webp::kCodec;
  if (mode == Mode::kMpeg4) return mpeg4::kCodec;
  return jpeg::kCodec;
}

std::vector<double> Steps(const Settings& settings, Component component) {
  Validate(settings);
  RequireEnumerator("component", component, Component::kChroma);
  const CodecEntry& entry = CodecFor(settings.mode);
  if (entry.steps == nullptr) {
    const std::string nick =
        declared::ChoicesOf(settings.mode)[static_cast<int>(settings.mode)].nick;
    throw std::invalid_argument("mode is " + nick + ", whose steps vary from block to block");
  }
  return entry.steps(settings, component);
}

}  // namespace dctsim
