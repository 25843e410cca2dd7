// Each setting's name, range, default and meaning, for the library, the elements, the command and
// Python alike. It is not installed.

#ifndef DCTSIM_SETTINGS_DECLARATIONS_H_
#define DCTSIM_SETTINGS_DECLARATIONS_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <string>
#include <type_traits>

#include "dctsim/settings.h"

namespace dctsim::declared {

inline constexpr int kMaxThreads = 64;

// A field gives its setting the type and the default.
struct Values : Settings {
  int n_threads = 1;
};

enum class Applies { kToAll, kToRgb };

struct Description {
  const char* name;
  const char* nick;
  const char* blurb;
  Applies applies = Applies::kToAll;
};

struct Range {
  int min = 0;
  int max = 0;
  bool controllable = false;  // By a GstController.
  bool rounds = false;        // Whether Python and the command take a fraction for it.

  constexpr bool Holds(int value) const { return value >= min && value <= max; }
};

constexpr Range Fixed(int min, int max) { return {min, max, false}; }
constexpr Range Controllable(int min, int max) { return {min, max, true}; }
// For a measure of quality, which users draw at random.
constexpr Range Level(int min, int max) { return {min, max, true, true}; }

// Ties go to the even one, as in Python. A fraction does not become a 0 that may mean "off".
inline double Rounded(double value, Range range) {
  return range.min == 0 && value > 0 ? std::max(std::nearbyint(value), 1.0) : std::nearbyint(value);
}

inline std::string Describe(Range range) {
  return "from " + std::to_string(range.min) + " to " + std::to_string(range.max);
}

inline constexpr Range kTableSteps = Fixed(1, 255);

template <class T>
struct Choice {
  T value;
  const char* nick;
  const char* meaning;
};
template <class T>
Choice(T, const char*, const char*) -> Choice<T>;

constexpr auto ChoicesOf(Mode /*unused*/) {
  return std::array{
      Choice{Mode::kJpeg, "jpeg", "JPEG: round to the steps of its tables"},
      Choice{Mode::kMpeg2, "mpeg2", "MPEG-2 video: I-frames and motion-compensated P-frames"},
      Choice{Mode::kUniform, "uniform", "Round every coefficient to one step, 16 at quality 50"},
      Choice{Mode::kThreshold, "threshold", "Zero the coefficients below that step, keep the rest"},
      Choice{Mode::kH264, "h264", "H.264 video: I-frames and P-frames, with the deblocking filter"},
      Choice{Mode::kHevc, "hevc", "HEVC video: the same, in blocks of up to 32x32 samples"},
      Choice{Mode::kWebp, "webp", "Lossy WebP: each frame by itself, predicted and filtered"},
      Choice{Mode::kMpeg4, "mpeg4", "MPEG-4 part 2 video: as mpeg2, with H.263's quantizer"}};
}

constexpr auto ChoicesOf(Transform /*unused*/) {
  return std::array{
      Choice{Transform::kLlm, "llm", "Loeffler-Ligtenberg-Moschytz, exactly as libjpeg's islow"},
      Choice{Transform::kLlmCoarse, "llm-coarse", "The same, with a tiny decoder's inverse"},
      Choice{Transform::kChen, "chen", "Chen-Smith-Fralick in 32-bit fixed point"},
      Choice{Transform::kReference, "reference", "The definition in double precision (slow)"}};
}

constexpr auto ChoicesOf(BlockSize /*unused*/) {
  return std::array{
      Choice{BlockSize::k4, "4", "4x4 samples"}, Choice{BlockSize::k8, "8", "8x8 samples"},
      Choice{BlockSize::k16, "16", "16x16 samples"}, Choice{BlockSize::k32, "32", "32x32 samples"}};
}

constexpr auto ChoicesOf(FieldMode /*unused*/) {
  return std::array{
      Choice{FieldMode::kAuto, "auto", "Code the fields of interlaced frames separately"},
      Choice{FieldMode::kFrame, "frame", "Code every frame whole"},
      Choice{FieldMode::kField, "field", "Code every frame as two fields"}};
}

constexpr auto ChoicesOf(ChromaFormat /*unused*/) {
  return std::array{Choice{ChromaFormat::k420, "420", "4:2:0: half the width and half the height"},
                    Choice{ChromaFormat::k422, "422", "4:2:2: half the width"},
                    Choice{ChromaFormat::k444, "444", "4:4:4: not subsampled"}};
}

constexpr auto ChoicesOf(Preset /*unused*/) {
  return std::array{
      Choice{Preset::kLive, "live", "A CRF as at 25 frames a second, and a bitrate that is held"},
      Choice{Preset::kUltrafast, "ultrafast",
             "As the encoder's ultrafast: in h264, blocky, with no filter"},
      Choice{Preset::kSuperfast, "superfast", "As the encoder's superfast"},
      Choice{Preset::kVeryfast, "veryfast", "As the encoder's veryfast"},
      Choice{Preset::kFaster, "faster", "As the encoder's faster"},
      Choice{Preset::kFast, "fast", "As the encoder's fast"},
      Choice{Preset::kMedium, "medium", "As the encoder's medium, its default"},
      Choice{Preset::kSlow, "slow", "As the encoder's slow"},
      Choice{Preset::kSlower, "slower", "As the encoder's slower"},
      Choice{Preset::kVeryslow, "veryslow", "As the encoder's veryslow"},
      Choice{Preset::kPlacebo, "placebo", "As the encoder's placebo"}};
}

// Whether the settings stand for a call of the real encoder, which goes by the stated frame rate.
constexpr bool FollowsEncoder(const Settings& settings) {
  return settings.preset != Preset::kLive &&
         (settings.mode == Mode::kMpeg2 || settings.mode == Mode::kH264 ||
          settings.mode == Mode::kHevc || settings.mode == Mode::kMpeg4);
}

template <class T>
concept Enum = std::is_enum_v<T>;

// Calls declare(field, description) for each setting, with a range too for an integer.
template <class Declare>
void DeclareSettings(const Declare& declare) {
  declare(
      &Values::quality,
      Description{
          "quality", "Quality",
          "Quality on libjpeg's scale, from worst to best; 0 acts as 1. All modes: webp has "
          "libwebp's scale, mpeg2 and mpeg4 map it to a qscale of 31 to 1, and h264 and hevc to a "
          "crf of 51 to 11. Overridden by bitrate, and by qscale, qp or crf in their modes"},
      Level(0, 100));
  declare(&Values::chroma_quality,
          Description{"chroma-quality", "Chroma quality",
                      "Quality of the U and V planes, on the scale of quality; -1 follows the "
                      "luma. All modes but h264, hevc and webp"},
          Level(-1, 100));
  declare(&Values::mode, Description{"mode", "Mode", "The kind of compression"});
  declare(
      &Values::transform,
      Description{"transform", "Transform",
                  "The DCT algorithm. All modes but h264, hevc and webp; block sizes other than 8 "
                  "have one fast algorithm, so for them only reference makes a difference"});
  declare(&Values::block_size,
          Description{"block-size", "Block size",
                      "Side of a transform block, in samples. All modes but h264, hevc, webp and "
                      "the MPEG modes, which always use 8"});
  declare(&Values::coefficients,
          Description{"coefficients", "Coefficients",
                      "Keep only this many coefficients of each block, in zigzag order; 0 keeps "
                      "all. All modes but h264, hevc and webp"},
          Controllable(0, 1024));
  declare(
      &Values::luma_table,
      Description{"luma-table", "Luma table",
                  "Base steps for Y: 64 integers from 1 to 255, row by row, as \"<16,11,...>\"; "
                  "empty for the mode's own. Scaled by quality, so 50 uses them as given. Only in "
                  "jpeg, uniform, threshold and mpeg2, where it is the intra matrix"});
  declare(&Values::chroma_table,
          Description{"chroma-table", "Chroma table",
                      "Base steps for U and V, in the form of luma-table; empty for the mode's "
                      "own. Only in jpeg, uniform, threshold and mpeg2"});
  declare(&Values::planes, Description{"planes", "Planes",
                                       "The planes to damage, as y+u+v; the others are not "
                                       "quantized, and alpha stays untouched. All modes"});
  declare(&Values::grid_x,
          Description{"grid-x", "Grid column",
                      "A block edge falls on this luma column, in pixels from the left. All modes"},
          Controllable(0, 31));
  declare(&Values::grid_y,
          Description{"grid-y", "Grid row",
                      "A block edge falls on this luma row, in pixels from the top. All modes"},
          Controllable(0, 31));
  declare(&Values::field_mode,
          Description{"field-mode", "Field mode",
                      "Whether a frame's two fields are coded separately. All modes; no effect on "
                      "streams with one field in each buffer"});
  declare(&Values::qscale,
          Description{"qscale", "Quantizer scale",
                      "MPEG quantizer scale, as FFmpeg's -q:v, from 1 (best) to 31 (worst); 0 "
                      "derives it from quality. Only in mpeg2 and mpeg4; overridden by bitrate"},
          Level(0, 31));
  declare(&Values::gop_size,
          Description{"gop-size", "GOP size",
                      "Frames from one I-frame to the next; 1 gives only I-frames. Only in mpeg2, "
                      "mpeg4, h264 and hevc"},
          Fixed(1, 600));
  declare(&Values::bitrate,
          Description{"bitrate", "Bitrate",
                      "Steer the quality to hold this rate, in kbit/s, or under a preset as the "
                      "real encoder would; 0 is off. All modes; the rate is exact for h264, mpeg4 "
                      "and jpeg with 8x8 blocks, otherwise estimated"},
          Level(0, std::numeric_limits<int>::max()));
  declare(&Values::measure,
          Description{"post-messages", "Post messages",
                      "Post an element message named dctsim for each frame, with its type, "
                      "quality, PSNR in dB and compressed size in bits. All modes"});
  declare(&Values::n_threads,
          Description{"n-threads", "Threads",
                      "Most threads to use; 0 is one for each CPU. Small frames use one, and the "
                      "output is the same for any number. All modes"},
          Fixed(0, kMaxThreads));
  declare(&Values::qp,
          Description{
              "qp", "Quantization parameter",
              "Constant QP, as the --qp of x264 and x265, from 0 (best) to 51 (worst); I-frames "
              "get 3 less. -1 leaves it to crf. Only in h264 and hevc; overridden by bitrate"},
          Level(-1, 51));
  declare(&Values::crf,
          Description{
              "crf", "Constant rate factor",
              "As the --crf of x264 and x265, from 0 (best, but not lossless) to 51 (worst); -1 "
              "derives it from quality. Only in h264 and hevc; overridden by qp and bitrate"},
          Level(-1, 51));
  declare(&Values::deblock,
          Description{"deblock", "Deblock",
                      "Run the in-loop deblocking filter. Only in h264, hevc and webp"});
  declare(&Values::subsampling, Description{"subsampling", "Chroma subsampling",
                                            "The size at which the chroma is coded. All modes but "
                                            "h264, hevc, webp and mpeg4, which always use 420",
                                            Applies::kToRgb});
  declare(&Values::preset,
          Description{"preset", "Preset",
                      "With any but live, crf, qp, bitrate and the frame rate give the damage of "
                      "FFmpeg's encoder for the mode at that preset, even where it misses the "
                      "rate. Only in h264, hevc, mpeg2, mpeg4 and webp. In the MPEG modes all ten "
                      "are alike. In webp, slow and slower ones give every picture libwebp's "
                      "bytes, and fast and faster ones save the time that this takes"});
}

}  // namespace dctsim::declared

#endif  // DCTSIM_SETTINGS_DECLARATIONS_H_
