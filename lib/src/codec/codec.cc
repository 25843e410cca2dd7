#include "codec/codec.h"

#include "checks/require.h"
#include "codec/h264/codec.h"
#include "codec/jpeg/codec.h"
#include "codec/mpeg2/codec.h"

namespace dctsim {

const CodecEntry& CodecFor(Mode mode) {
  if (mode == Mode::kMpeg2) return mpeg2::kCodec;
  if (mode == Mode::kH264) return h264::kCodec;
  return jpeg::kCodec;
}

std::vector<double> Steps(const Settings& settings, Component component) {
  Validate(settings);
  RequireEnumerator("component", component, Component::kChroma);
  return CodecFor(settings.mode).steps(settings, component);
}

}  // namespace dctsim
