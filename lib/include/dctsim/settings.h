// What to simulate. Each field but `measure` has the meaning of the element's property of the same
// name.

#ifndef DCTSIM_SETTINGS_H_
#define DCTSIM_SETTINGS_H_

#include <array>
#include <optional>

#include "dctsim/export.h"
#include "dctsim/frame.h"

namespace dctsim {

enum class Mode {
  kJpeg,       // Nearest multiple of a step from the JPEG tables.
  kMpeg2,      // MPEG-2 I- and P-frames.
  kUniform,    // Nearest multiple of one step.
  kThreshold,  // Coefficients below that step become zero; the rest stay.
  kH264,       // H.264 I- and P-frames.
  kHevc,       // HEVC I- and P-frames.
  kWebp,       // Lossy WebP, with `quality` on libwebp's scale.
  kMpeg4,      // MPEG-4 part 2 I- and P-frames.
};

// The first three choose the 8x8 algorithm. Other sizes have one fixed-point algorithm.
enum class Transform {
  kLlm,        // Loeffler, Ligtenberg and Moschytz, with the bytes of libjpeg's JDCT_ISLOW.
  kLlmCoarse,  // The same forward transform; an inverse with 8-bit constants.
  kChen,       // Chen, Smith and Fralick.
  kReference,  // The definition, in double precision.
};

enum class BlockSize { k4 = 4, k8 = 8, k16 = 16, k32 = 32 };

enum class FieldMode {
  kAuto,   // Code the fields of an interlaced frame separately.
  kFrame,  // Never split a frame.
  kField,  // Always split a frame.
};

// kLive is a CRF as at 25 frames a second, and a bitrate that is held. The others are those of x264
// and x265. In WebP, those after kMedium always have libwebp's bytes, and those before never try
// to.
enum class Preset {
  kLive,
  kUltrafast,
  kSuperfast,
  kVeryfast,
  kFaster,
  kFast,
  kMedium,
  kSlow,
  kSlower,
  kVeryslow,
  kPlacebo
};

struct Planes {
  bool y = true;
  bool u = true;
  bool v = true;

  bool operator==(const Planes&) const = default;
};

// Base steps for an 8x8 block, row-major, each from 1 to 255.
using Table = std::array<int, 64>;

struct Settings {
  int quality = 50;         // 0 to 100, on libjpeg's scale; 0 acts as 1.
  int chroma_quality = -1;  // -1 to 100; -1 follows the luma.
  Mode mode = Mode::kJpeg;
  Transform transform = Transform::kLlm;
  BlockSize block_size = BlockSize::k8;  // kMpeg2 always uses 8.
  int coefficients = 0;                  // 0 to 1024: keep this many, in zigzag order; 0 keeps all.
  std::optional<Table> luma_table = {};  // These replace the mode's base table.
  std::optional<Table> chroma_table = {};
  Planes planes = {};  // The others stay untouched.
  int grid_x = 0;      // 0 to 31: a block edge falls on this luma column...
  int grid_y = 0;      // ...and on this row.
  FieldMode field_mode = FieldMode::kAuto;
  int qscale = 0;        // kMpeg2: 1 to 31, or 0 to derive it from `quality`.
  int gop_size = 12;     // Video: 1 to 600 frames from one I-frame to the next.
  int bitrate = 0;       // In kbit/s: steer the quality to hold this rate; 0 is off.
  bool measure = false;  // Fill in Report::measurement.
  ChromaFormat subsampling = ChromaFormat::k420;  // RGB only: how chroma is coded. Not kGray.
  // The rest are for kH264 and kHevc.
  int qp = -1;                    // 0 to 51 for a constant QP, which overrides `crf`; -1 is unset.
  int crf = -1;                   // 0 to 51, or -1 to derive it from `quality`.
  bool deblock = true;            // The in-loop filter.
  Preset preset = Preset::kLive;  // Whose damage `crf`, `qp` and `bitrate` stand for.

  bool operator==(const Settings&) const = default;
};

// Throws std::invalid_argument, naming the field, if one is out of range.
DCTSIM_EXPORT void Validate(const Settings& settings);

}  // namespace dctsim

#endif  // DCTSIM_SETTINGS_H_
