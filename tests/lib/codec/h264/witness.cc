#include "lib/codec/h264/witness.h"

#include <optional>
#include <utility>

#include "codec/h264/codec.h"
#include "lib/codec/h264/slice_writer.h"

namespace dctsim::test {
namespace {

// 7.3.2.1.1.
std::string SequenceParameters(Size macroblocks) {
  BitWriter out;
  out.Fixed(8, 100);  // The High profile...
  out.Fixed(8, 0);
  out.Fixed(8, 62);  // ...at its highest level.
  out.Unsigned(0);
  out.Unsigned(1);  // 4:2:0...
  out.Unsigned(0);  // ...of 8 bits.
  out.Unsigned(0);
  out.Fixed(2, 0);  // No lossless mode, and flat scaling lists.
  out.Unsigned(0);  // frame_num has four bits.
  out.Unsigned(2);  // Pictures are shown in the order of coding.
  out.Unsigned(1);  // One reference.
  out.Flag(false);
  out.Unsigned(macroblocks.width - 1);
  out.Unsigned(macroblocks.height - 1);
  out.Word("1100");  // Frames only, with no cropping and no VUI.
  return out.Finish(7);
}

// 7.3.2.2.
std::string PictureParameters(const h264::PictureHeader& header) {
  BitWriter out;
  out.Unsigned(0);
  out.Unsigned(0);
  out.Fixed(2, 0);                              // CAVLC.
  for (int i = 0; i < 3; ++i) out.Unsigned(0);  // One slice group, and one reference in each list.
  out.Flag(header.weight != Weight{});          // Weighted prediction.
  out.Fixed(2, 0);
  out.Signed(0);
  out.Signed(0);
  out.Signed(header.chroma_qp_offset);
  out.Word("100");  // Slices control the filter.
  out.Word("10");   // The 8x8 transform is allowed.
  out.Signed(header.chroma_qp_offset);
  return out.Finish(8);
}

class H264Writer final : public h264::Witness {
 public:
  explicit H264Writer(Testimony& testimony) : testimony_(testimony) {}

  // 7.3.3.
  void BeginPicture(const h264::PictureHeader& header) override {
    intra_ = header.type == FrameType::kIntra;
    std::string& picture =
        testimony_.pictures.emplace_back(intra_ ? SequenceParameters(header.macroblocks) : "");
    const std::string parameters = PictureParameters(header);
    if (std::exchange(parameters_, parameters) != parameters || intra_) picture += parameters;

    number_ = intra_ ? 0 : number_ + 1;
    out_ = {};
    out_.Unsigned(0);
    out_.Unsigned(intra_ ? 7 : 5);
    out_.Unsigned(0);
    out_.Fixed(4, number_ % 16);
    if (intra_) {
      out_.Unsigned(static_cast<int>(testimony_.pictures.size() % 2));  // Neighbouring IDRs differ.
      out_.Fixed(2, 0);
    } else {
      out_.Fixed(2, 0);  // The default list of references...
      if (header.weight != Weight{}) WriteWeights(header.weight);
      out_.Flag(false);  // ...and their default marking.
    }
    out_.Signed(header.qp - 26);
    out_.Unsigned(header.deblock ? 0 : 1);
    for (int i = 0; i < 2 && header.deblock; ++i) out_.Signed(0);
    header_bits_ = out_.size();
    slice_.emplace(header, out_, testimony_.met);
  }

  void AddMacroblock(const h264::Macroblock& macroblock, const h264::Levels& levels) override {
    slice_->Add(macroblock, levels);
    if (!slice_->complete()) return;
    testimony_.slice_data_bits.push_back(out_.size() - header_bits_);
    testimony_.pictures.back() += out_.Finish(intra_ ? 5 : 1);
  }

 private:
  // 7.3.3.2.
  void WriteWeights(Weight luma) {
    for (int i = 0; i < 2; ++i) out_.Unsigned(6);
    for (int p = 0; p < 3; ++p) {
      const Weight weight = p == 0 ? luma : luma.ForChroma();
      if (p < 2) out_.Flag(true);
      out_.Signed(weight.scale);
      out_.Signed(weight.offset);
    }
    if (luma.scale != 64) testimony_.met.insert(luma.scale > 64 ? "weight up" : "weight down");
  }

  Testimony& testimony_;
  std::string parameters_;
  bool intra_ = true;
  int number_ = 0;
  BitWriter out_;
  std::size_t header_bits_ = 0;
  std::optional<SliceWriter> slice_;
};

}  // namespace

Testimony Testify(Clip clip, const SettingsByFrame& settings) {
  Testimony testimony = {std::move(clip)};
  H264Writer writer(testimony);
  testimony.Take([&](Target target) { return h264::MakeWitnessedCodec(target, writer); }, settings);
  return testimony;
}

Testimony Testify(Clip clip, const Settings& settings) {
  return Testify(std::move(clip), [&](int /*frame*/) { return settings; });
}

}  // namespace dctsim::test
