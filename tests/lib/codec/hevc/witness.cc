#include "lib/codec/hevc/witness.h"

#include <deque>

#include "codec/hevc/codec.h"
#include "codec/hevc/standard/deblock.h"
#include "codec/hevc/standard/tree_syntax.h"
#include "lib/codec/hevc/arithmetic_coder.h"
#include "lib/codec/hevc/random_tree.h"

namespace dctsim::test {
namespace {

std::string UnitOf(int type, BitWriter& payload) {
  return std::string{0, 0, 0, 1, static_cast<char>(2 * type), 1} + payload.Bytes();
}

// 7.3.3, and then the sizes of the decoder's buffer, which follow it in both parameter sets.
void WriteProfile(BitWriter& out) {
  out.Fixed(8, 1);  // The Main profile...
  out.Word("0110");
  out.Fixed(28, 0);
  out.Word("1001");  // ...in progressive frames...
  for (int i = 0; i < 2; ++i) out.Fixed(22, 0);
  out.Fixed(8, 186);  // ...at its highest level.
}

void WriteBuffering(BitWriter& out) {
  out.Flag(true);
  for (const int value : {1, 0, 0}) out.Unsigned(value);  // One reference, and no reordering.
}

// 7.3.2.1.
std::string VideoParameterSet() {
  BitWriter out;
  out.Word("0000 11 000000 000 1");  // One layer.
  out.Fixed(16, 0xFFFF);
  WriteProfile(out);
  WriteBuffering(out);
  out.Word("000000 1 00");  // One set of layers, and no timing.
  return UnitOf(32, out);
}

// 7.3.2.2.
std::string SequenceParameterSet(Size size) {
  BitWriter out;
  out.Word("0000 000 1");
  WriteProfile(out);
  for (const int value : {0, 1, size.width, size.height}) out.Unsigned(value);  // 4:2:0.
  out.Flag(false);
  for (const int value : {0, 0, 4}) out.Unsigned(value);  // 8 bits, and as many for the order.
  WriteBuffering(out);
  // Units of 8 to 32, and transforms of 4 to 32 that are split only where they must be.
  for (const int value : {0, 2, 0, 3, 0, 0}) out.Unsigned(value);
  out.Word("0010");  // No scaling lists or asymmetric parts; offsets; no PCM.
  // One set of references: the picture before.
  for (const int value : {1, 1, 0, 0}) out.Unsigned(value);
  out.Word("1 00 1 00");  // No long-term references or temporal vectors; strong smoothing.
  return UnitOf(33, out);
}

// 7.3.2.3.
std::string PictureParameterSet() {
  BitWriter out;
  out.Word("11 0000000 11 1");  // No signs are hidden. One reference, and a QP of 26.
  out.Word("001 1");            // A QP for each tree unit.
  out.Word("11 0100");          // No chroma offsets; weights; no lossless units.
  out.Word("01 0");             // No tiles, and a substream for each row.
  out.Word("110 11");           // Slices control the filter.
  out.Word("00 1 00");
  return UnitOf(34, out);
}

class HevcWriter final : public hevc::Witness {
 public:
  HevcWriter(Testimony& testimony, int streams, std::optional<unsigned> seed)
      : testimony_(testimony), orders_(streams) {
    if (seed) random_.emplace(*seed);
  }

  void BeginPicture(hevc::PictureHeader& header) override {
    if (random_) header.weight = AnyWeight(*random_);
    rows_.resize(header.trees().height);
    substreams_.clear();
  }

  bool Dictate(hevc::Tree& tree) override {
    if (random_) FillAtRandom(tree, *random_);
    return random_.has_value();
  }

  void AddTree(const hevc::Tree& tree) override { trees_.push_back(tree); }

  void EndRow(std::span<hevc::RunOffsets> runs) override {
    const hevc::PictureHeader& header = trees_.front().canvas().header;
    if (random_) FillAtRandom(runs, *random_);
    NoteOffsets(runs);
    const bool ends_picture = std::ssize(substreams_) + 1 == header.trees().height;
    ArithmeticCoder coder;
    for (int left = header.trees().width; left > 0; --left, trees_.pop_front()) {
      hevc::TreeSyntax<ArithmeticCoder>::Code(coder, trees_.front(), rows_.data(), runs);
      NoteTools(trees_.front());
      if (left > 1 || !ends_picture) coder.GoOn();
    }
    substreams_.push_back(coder.End());
    if (ends_picture) WritePicture(header);
  }

 private:
  // 7.3.6.3. The chroma's offset is the one that the standard expects of its scale.
  void WriteWeight(Weight weight, BitWriter& out) {
    out.Unsigned(hevc::Log2Of(Weight::kUnit));
    out.Signed(0);
    out.Word(weight == Weight{} ? "00" : "11");
    if (weight == Weight{}) return;
    testimony_.met.insert("weight");
    for (const int offset : {weight.offset, 0, 0}) {
      out.Signed(weight.scale - Weight::kUnit);
      out.Signed(offset);
    }
  }

  // 7.3.6.
  void WritePicture(const hevc::PictureHeader& header) {
    const bool intra = header.type == FrameType::kIntra;
    int& order = orders_[testimony_.pictures.size() % orders_.size()];
    order = intra ? 0 : order + 1;
    BitWriter out;
    out.Word(intra ? "10" : "1");
    for (const int value : {0, intra ? 2 : 1}) out.Unsigned(value);
    if (!intra) {
      out.Fixed(8, order % 256);
      out.Flag(true);  // The usual references...
    }
    out.Word(header.offsets ? "11" : "00");
    if (!intra) {
      out.Flag(false);  // ...and their usual number.
      WriteWeight(header.weight, out);
      out.Unsigned(5 - hevc::kMerges);
    }
    out.Signed(header.qp - 26);
    out.Word(header.deblock ? "0" : "11");
    out.Unsigned(static_cast<int>(substreams_.size()) - 1);
    if (substreams_.size() > 1) out.Unsigned(23);
    std::string data;
    for (const std::string& substream : substreams_) {
      if (&substream != &substreams_.back()) out.Fixed(24, static_cast<int>(substream.size()) - 1);
      data += substream;
    }
    testimony_.slice_data_bits.push_back(8 * data.size());
    const std::string sets =
        intra ? VideoParameterSet() + SequenceParameterSet(header.size) + PictureParameterSet()
              : "";
    testimony_.pictures.push_back(sets + UnitOf(intra ? 19 : 1, out) + data);
  }

  void Meet(const std::string& name, int value) {
    testimony_.met.insert((name + ' ').append(std::to_string(value)));
  }

  void NoteOffsets(std::span<const hevc::RunOffsets> runs) {
    for (const hevc::RunOffsets& run : runs) {
      for (int p = 0; p < kMaxPlanes; ++p) {
        if (run[p].changes()) Meet("plane " + std::to_string(p) + " direction", run[p].direction);
        for (int i = 0; i < hevc::kShapes; ++i) {
          Meet("shape " + std::to_string(i) + " offset", run[p].sizes[i]);
        }
      }
    }
  }

  void NoteTools(const hevc::Tree& tree) {
    for (int i = 0; i < 16; ++i) {
      const Point at = {i % 4 * hevc::kCellSize, i / 4 * hevc::kCellSize};
      if (!tree.Touches({at, 1}) || (at.x | at.y) % tree.CellAt(at).size != 0) continue;
      const hevc::Unit& unit = tree.UnitAt(at);
      const std::string size = std::to_string(unit.quartered ? 4 : unit.block.size);
      if (unit.intra()) Meet("intra " + size + " mode", unit.modes[0]);
      if (unit.luma[0].width > 0) {
        testimony_.met.insert((unit.intra() ? "intra " : "inter ") + size);
      }
      if (unit.chroma[0].width > 0) Meet("chroma", unit.block.size / 2);
      if (unit.has_levels()) Meet("QP", tree.qp);
      if (!unit.intra()) Meet("eighth", 8 * (unit.vector.y & 7) + (unit.vector.x & 7));
      if (unit.prediction == hevc::Prediction::kMerged) {
        Meet(unit.skipped() ? "skip" : "merge", unit.candidate);
      }
      if (unit.prediction == hevc::Prediction::kVector) Meet("predictor", unit.candidate);
      for (const bool left : {true, false}) {
        const hevc::Cell* const other =
            tree.Neighbour(unit.block, {at.x - (left ? 1 : 0), at.y - (left ? 0 : 1)});
        if (other == nullptr || !tree.canvas().header.deblock) continue;
        Meet(left ? "vertical strength" : "horizontal strength",
             hevc::BoundaryStrength(*other, tree.CellAt(at)));
      }
    }
  }

  Testimony& testimony_;
  std::vector<int> orders_;  // Each field is a stream of its own.
  std::optional<std::mt19937> random_;
  std::vector<hevc::RowSyntax> rows_;
  std::deque<hevc::Tree> trees_;  // They wait for their offsets.
  std::vector<std::string> substreams_;
};

}  // namespace

Testimony TestifyHevc(Clip clip, const SettingsByFrame& settings, std::optional<unsigned> seed) {
  Testimony testimony = {std::move(clip)};
  HevcWriter writer(testimony, settings(0).field_mode == FieldMode::kField ? 2 : 1, seed);
  testimony.Take([&](Target target) { return hevc::MakeWitnessedCodec(target, writer); }, settings);
  return testimony;
}

}  // namespace dctsim::test
