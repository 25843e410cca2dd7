#include "lib/codec/mpeg4/witness.h"

#include <map>

#include "codec/mpeg4/codec.h"
#include "lib/codec/bit_writer.h"

namespace dctsim::test {
namespace {

class Mpeg4Writer final : public mpeg4::Witness {
 public:
  Mpeg4Writer(Testimony& testimony, Size size) : testimony_(testimony), size_(size) {}

  void AddBlock(int index, const mpeg4::Levels& levels) override { levels_[index] = levels; }

  // ISO/IEC 14496-2, 6.2.5.
  void EndPicture(const mpeg4::CodedPicture& picture) override {
    const bool intra = picture.motion == nullptr;
    out_ = {};
    if (intra) WriteLayer();
    StartCode(0xB6);
    out_.Fixed(2, intra ? 0 : 1);
    out_.Word("01");
    out_.Fixed(16, static_cast<int>(testimony_.pictures.size()));
    out_.Word("11");
    if (!intra) out_.Flag(picture.rounds_down);
    out_.Fixed(3, 0);  // DCs always have codes of their own.
    out_.Fixed(5, picture.qscale);
    if (!intra) out_.Fixed(3, picture.VectorShift() + 1);
    const std::size_t header_bits = out_.size();
    mpeg4::CodeMacroblocks(*this, picture, [&](int index, bool own) {
      const auto level_at = [&](int position) { return levels_[index][position]; };
      std::uint64_t positions = 0;
      for (int i = own ? 1 : 0; i < 64; ++i) {
        positions |= std::uint64_t{level_at(i) != 0 ? 1U : 0U} << i;
      }
      mpeg4::CodeLevels(*this, positions, level_at, own);
    });
    testimony_.slice_data_bits.push_back(out_.size() - header_bits);
    Stuff();
    testimony_.pictures.push_back(out_.Packed());
    levels_.clear();
    NoteTools(picture);
  }

  void Put(mpeg4::Code code) { out_.Fixed(code.length, code.bits); }

 private:
  void StartCode(int value) {
    out_.Fixed(24, 1);
    out_.Fixed(8, value);
  }

  void Stuff() {
    out_.Flag(false);
    while (out_.size() % 8 != 0) out_.Flag(true);
  }

  // 6.2.2 and 6.2.3.
  void WriteLayer() {
    StartCode(0xB0);
    out_.Fixed(8, 3);  // The Simple profile.
    StartCode(0xB5);
    out_.Word("0 0001 0");
    Stuff();
    StartCode(0x00);
    StartCode(0x20);
    out_.Word("0 00000001 0 0001 1 01 1 0 00 1");  // Square samples, 4:2:0, no delay, a rectangle.
    out_.Fixed(16, 65535);
    out_.Word("1 0 1");
    for (const int side : {size_.width, size_.height}) out_.Fixed(14, 2 * side + 1);
    out_.Word("0 1 0 0 0 1 1 0 0");  // Progressive, H.263's quantizer, and no further tools.
    Stuff();
  }

  void NoteTools(const mpeg4::CodedPicture& picture) {
    const auto meet = [&](std::string name, int value) {
      testimony_.met.insert(name.append(std::to_string(value)));
    };
    meet("qscale ", picture.qscale);
    const auto [width, height] = picture.macroblocks;
    for (int i = 0; i < width * height && picture.motion != nullptr; ++i) {
      const Point index = {i % width, i / width};
      const auto [x, y] = picture.VectorAt(index);
      if (picture.IsIntra(index)) testimony_.met.insert("intra in P");
      meet(picture.rounds_down ? "rounding down " : "rounding up ", 4 * (y & 3) + (x & 3));
      const std::array beyond = {32 * index.x +
                                 x<0, 32 * index.y + y<0, 32 * (index.x + 1 - width) + x> 0,
                                   32 * (index.y + 1 - height) + y> 0};
      for (int side = 0; side < 4; ++side) {
        if (beyond[side]) meet("beyond side ", side);
      }
    }
    meet("f_code ", picture.VectorShift() + 1);
  }

  Testimony& testimony_;
  Size size_;
  BitWriter out_;
  std::map<int, mpeg4::Levels> levels_;
};

}  // namespace

Testimony TestifyMpeg4(Clip clip, const SettingsByFrame& settings) {
  Testimony testimony = {std::move(clip)};
  const Settings first = settings(0);
  Mpeg4Writer writer(testimony, {testimony.output[0].width() + (32 - first.grid_x) % 16,
                                 testimony.output[0].height() + (32 - first.grid_y) % 16});
  testimony.Take([&](Target target) { return mpeg4::MakeWitnessedCodec(target, writer); },
                 settings);
  return testimony;
}

}  // namespace dctsim::test
