#include "lib/codec/webp/witness.h"

#include <webp/decode.h>

#include <random>
#include <stdexcept>

#include "codec/webp/codec.h"
#include "codec/webp/standard/bits.h"
#include "codec/webp/standard/steps.h"
#include "support/rgb.h"

namespace dctsim::test {
namespace {

using webp::Prediction;

// The boolean coder (RFC 6386, section 7). The bytes are the start of a fraction, to which the
// bottom of the range is added.
class Partition {
 public:
  void Put(int odds, bool bit) {
    const int split = 1 + ((range_ - 1) * odds >> 8);
    if (bit) Add(split);
    for (range_ = bit ? range_ - split : split; range_ < 128; range_ *= 2) {
      if (++shifts_ % 8 == 0) bytes_ += '\0';
    }
  }
  void Token(int branch, bool bit) { Put(token_odds[branch], bit); }
  void Literal(int count, int value) {
    while (count-- > 0) Put(128, (value >> count & 1) != 0);
  }
  // A flag for whether it is there, and then the magnitude and the sign.
  void Optional(int count, int value) {
    Literal(1, value != 0 ? 1 : 0);
    if (value != 0) Literal(count + 1, 2 * std::abs(value) + (value < 0 ? 1 : 0));
  }

  const std::string& bytes() const { return bytes_; }

  webp::TokenOdds token_odds = {};

 private:
  void Add(int value) {
    int carry = value << (8 - shifts_ % 8);
    for (auto byte = bytes_.rbegin(); carry != 0; ++byte, carry >>= 8) {
      carry += static_cast<std::uint8_t>(*byte);
      *byte = static_cast<char>(carry);
    }
  }

  std::string bytes_ = std::string(2, '\0');
  int range_ = 255;
  int shifts_ = 0;
};

std::string LittleEndian(std::size_t value, int count) {
  std::string bytes;
  for (; count > 0; --count, value >>= 8) bytes += static_cast<char>(value);
  return bytes;
}

class FileWriter final : public webp::Witness {
 public:
  FileWriter(Testimony& testimony, Size size, bool deblock, std::optional<unsigned> seed)
      : testimony_(testimony), size_(size), deblock_(deblock) {
    if (seed) random_.emplace(*seed);
  }

  void BeginFrame(webp::FrameHeader& header) override {
    if (random_) {
      for (int& index : header.indices) index = Below(128);
      header.chroma_dc_shift = Below(31) - 15;
      header.chroma_ac_shift = Below(31) - 15;
    }
    header_ = header;
  }

  // Mostly faint, so that the picture stays smooth enough to be filtered.
  bool Dictate(int& segment, webp::Macroblock& macroblock, webp::Levels& levels) override {
    if (!random_) return false;
    segment = Below(webp::kSegments);
    macroblock = {Below(2) == 0, static_cast<Prediction>(Below(webp::kWholeModes))};
    macroblock.luma.fill(static_cast<Prediction>(Below(webp::kWholeModes)));
    for (Prediction& mode : macroblock.luma) {
      if (macroblock.split) mode = static_cast<Prediction>(Below(webp::kSubblockModes));
    }
    const int most = 1 + (Below(10) == 0 ? 500 : 20) / webp::SegmentSteps(header_, segment).luma.ac;
    levels = {};
    for (int count = Below(3) == 0 ? 0 : Below(40); count > 0; --count) {
      const int at = Below(static_cast<int>(levels.blocks.size()));
      const bool has_no_dc = !macroblock.split && at < 256 && at % 4 == 0 && at / 16 % 4 == 0;
      (has_no_dc ? levels.second[Below(16)] : levels.blocks[at]) =
          static_cast<std::int16_t>(Below(2 * most + 1) - most);
    }
    return true;
  }

  void AddMacroblock(int segment, const webp::Macroblock& macroblock,
                     const webp::Levels& levels) override {
    all_.push_back({segment, macroblock, levels});
    Meet("segment ", segment);
    Meet("chroma mode ", static_cast<int>(macroblock.chroma));
    for (const Prediction mode : macroblock.luma) {
      Meet(macroblock.split ? "subblock mode " : "whole mode ", static_cast<int>(mode));
    }
  }

  // Sections 9 and 19.
  void EndFrame(webp::FrameHeader& header) override {
    for (int& level : header.filter_levels) level = random_ ? Below(64) : level;
    webp::Census census;
    for (const Coded& each : all_) ++census.segments[each.segment];
    Walk(census, census, census.SegmentOdds());

    Partition modes;
    Partition tokens;
    modes.Literal(6, 0b001111);  // Segments, with a map and with values of their own.
    for (const int index : header.indices) modes.Optional(7, index);
    for (const int level : header.filter_levels) modes.Optional(6, level);
    for (const int odds : census.SegmentOdds()) modes.Literal(9, 256 + odds);
    modes.Literal(7, deblock_ ? 1 : 0);  // The normal filter, whose level the segments replace.
    modes.Literal(3 + 1 + 2, 0);  // No sharpness, no adjustments, and one partition of tokens.
    modes.Literal(7, 0);
    for (const int shift : {0, 0, 0, header.chroma_dc_shift, header.chroma_ac_shift}) {
      modes.Optional(4, shift);
    }
    modes.Literal(1, 0);
    for (int i = 0; i < webp::kTokenBranches; ++i) {
      tokens.token_odds[i] = static_cast<std::uint8_t>(census.BestOdds(i));
      const bool changed = tokens.token_odds[i] != webp::kDefaultTokenOdds[i];
      modes.Put(webp::kTokenUpdateOdds[i], changed);
      if (changed) modes.Literal(8, tokens.token_odds[i]);
    }
    modes.Literal(1, 0);  // No macroblock is skipped.
    Walk(modes, tokens, census.SegmentOdds());
    for (const Coded& each : all_) Meet("filter level ", header.filter_levels[each.segment]);

    std::string frame = LittleEndian(modes.bytes().size() << 5 | 0x10, 3) + "\x9d\x01\x2a" +
                        LittleEndian(size_.width, 2) + LittleEndian(size_.height, 2) +
                        modes.bytes() + tokens.bytes();
    frame.resize(frame.size() + frame.size() % 2);
    testimony_.pictures.push_back("RIFF" + LittleEndian(frame.size() + 12, 4) + "WEBPVP8 " +
                                  LittleEndian(frame.size(), 4) + frame);
  }

 private:
  struct Coded {
    int segment;
    webp::Macroblock macroblock;
    webp::Levels levels;
  };

  int Below(int limit) { return static_cast<int>((*random_)() % limit); }
  void Meet(std::string name, int value) {
    testimony_.met.insert(name.append(std::to_string(value)));
  }

  template <class Coder>
  void Walk(Coder& modes, Coder& tokens, std::array<int, 3> segment_odds) const {
    std::vector<webp::Seam> above(header_.macroblocks.width);
    webp::Seam left;
    for (std::size_t i = 0; i < all_.size(); ++i) {
      const auto& [segment, macroblock, levels] = all_[i];
      const std::size_t x = i % above.size();
      if (x == 0) left = {};
      modes.Put(segment_odds[0], segment >= 2);
      modes.Put(segment_odds[1 + segment / 2], segment % 2 == 1);
      webp::CodeModes(modes, macroblock, above[x], left);
      webp::HandOnModes(macroblock, above[x], left);
      webp::CodeLevels(tokens, macroblock.split, levels, above[x], left);
    }
  }

  Testimony& testimony_;
  Size size_;
  bool deblock_;
  std::optional<std::mt19937> random_;
  webp::FrameHeader header_;
  std::vector<Coded> all_;
};

}  // namespace

Testimony TestifyWebp(const Image& image, const Settings& settings, bool rgb,
                      std::optional<unsigned> seed) {
  Testimony testimony = {{image}};
  const Size size = {image.width() + (32 - settings.grid_x) % 16,
                     image.height() + (32 - settings.grid_y) % 16};
  FileWriter writer(testimony, size, settings.deblock, seed);
  const auto make_codec = [&](Target target) { return webp::MakeWitnessedCodec(target, writer); };
  if (rgb) {
    const RgbView view = RgbViewOf(testimony.output[0]);
    StreamCoder(make_codec).Process(view, view.planes, settings, Threads({}));
  } else {
    testimony.Take(make_codec, [&](int /*frame*/) { return settings; });
  }
  return testimony;
}

Image DecodeWebp(const std::string& file, bool rgb) {
  const auto* const data = reinterpret_cast<const std::uint8_t*>(file.data());
  Size size;
  if (WebPGetInfo(data, file.size(), &size.width, &size.height) == 0) {
    throw std::runtime_error("libwebp refuses the header");
  }
  Image image(size.width, size.height, rgb ? ChromaFormat::k444 : ChromaFormat::k420);
  Plane& y = image.planes[0];
  Plane& u = image.planes[1];
  Plane& v = image.planes[2];
  std::vector<std::uint8_t> packed(3 * y.samples.size());
  const std::uint8_t* const decoded =
      rgb ? WebPDecodeRGBInto(data, file.size(), packed.data(), packed.size(), 3 * y.width)
          : WebPDecodeYUVInto(data, file.size(), y.samples.data(), y.samples.size(), y.width,
                              u.samples.data(), u.samples.size(), u.width, v.samples.data(),
                              v.samples.size(), v.width);
  if (decoded == nullptr) throw std::runtime_error("libwebp refuses the data");
  for (std::size_t i = 0; i < packed.size() && rgb; ++i) {
    image.planes[i % 3].samples[i / 3] = packed[i];
  }
  return image;
}

}  // namespace dctsim::test
