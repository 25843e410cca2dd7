#include "lib/codec/h264/slice_writer.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "dctsim/quantize.h"
#include "lib/codec/h264/cavlc_writer.h"

namespace dctsim::test {
namespace {

using h264::Levels;
using h264::Macroblock;
using h264::MacroblockType;
using std::to_string;

// Table 9-4.
const std::vector<int> kIntraPatterns = {
    47, 31, 15, 0,  23, 27, 29, 30, 7, 11, 13, 14, 39, 43, 45, 46, 16, 3,  5,  10, 12, 19, 21, 26,
    28, 35, 37, 42, 44, 1,  2,  4,  8, 17, 18, 20, 24, 6,  9,  22, 25, 32, 33, 34, 36, 40, 38, 41};
const std::vector<int> kInterPatterns = {
    0,  16, 1,  2,  4,  8,  32, 3,  5,  10, 12, 15, 47, 7,  11, 13, 14, 6,  9,  31, 35, 37, 42, 44,
    33, 34, 36, 40, 39, 43, 45, 46, 17, 18, 20, 24, 19, 21, 26, 28, 23, 27, 29, 30, 22, 25, 38, 41};

// Figure 6-10, in blocks.
Point LumaBlock(int i) { return {i / 4 % 2 * 2 + i % 2, i / 8 * 2 + i / 2 % 2}; }

// `block` counts 4x4 blocks in the layout of the levels.
bool IsCoded(const Macroblock& macroblock, Point block) {
  return (macroblock.coded >> (4 * block.y + block.x) & 1) != 0;
}

std::vector<int> Scanned(const Macroblock& macroblock, const Levels& levels, int n, Point block,
                         int first = 0) {
  static const std::array kOrders = {ZigzagOrder(4), ZigzagOrder(8)};
  std::vector<int> scanned;
  for (int i = first; i < n * n; ++i) {
    const int index = kOrders[n / 8][i];
    scanned.push_back(IsCoded(macroblock, block)
                          ? *levels.at({4 * block.x + index / n, 4 * block.y + index % n})
                          : 0);
  }
  return scanned;
}

int Median(int a, int b, int c) { return a + b + c - std::min({a, b, c}) - std::max({a, b, c}); }

}  // namespace

SliceWriter::SliceWriter(const h264::PictureHeader& header, BitWriter& out, Coverage& met)
    : header_(header),
      out_(out),
      met_(met),
      qp_(header.qp),
      modes_({4 * header.macroblocks.width, 4 * header.macroblocks.height}),
      counts_(3, modes_) {}

void SliceWriter::Add(const Macroblock& macroblock, const Levels& levels) {
  const auto address = static_cast<int>(macroblocks_.size());
  at_ = {address % header_.macroblocks.width, address / header_.macroblocks.width};
  const bool predicted = header_.type == FrameType::kPredicted;
  met_.insert(std::string(predicted ? "P" : "I") + " type " +
              to_string(static_cast<int>(macroblock.type)));
  for (int i = 0; i < 16; ++i) modes_[{4 * at_.x + i % 4, 4 * at_.y + i / 4}] = 2;
  if (macroblock.type == MacroblockType::kSkip) {
    if (macroblock.vector != SkipVector()) throw std::logic_error("a skip has the wrong vector");
    ++skips_;
  } else {
    if (predicted) out_.Unsigned(std::exchange(skips_, 0));
    WriteCoded(macroblock, levels);
  }
  if (!macroblock.intra()) NoteMotion(macroblock);
  if (header_.deblock && qp_ >= 20) NoteStrengths(macroblock);
  macroblocks_.push_back(macroblock);
  if (complete() && skips_ > 0) out_.Unsigned(skips_);
}

const Macroblock* SliceWriter::Neighbour(int dx, int dy) const {
  const Point at = {at_.x + dx, at_.y + dy};
  if (at.x < 0 || at.x >= header_.macroblocks.width || at.y < 0) return nullptr;
  return &macroblocks_.at(at.y * header_.macroblocks.width + at.x);
}

// 8.4.1.3.
MotionVector SliceWriter::PredictedVector() const {
  std::array around = {Neighbour(-1, 0), Neighbour(0, -1), Neighbour(1, -1)};
  if (around[2] == nullptr) around[2] = Neighbour(-1, -1);
  if (around[1] == nullptr && around[2] == nullptr) around.fill(around[0]);
  std::vector<MotionVector> vectors;
  for (const Macroblock* each : around) {
    if (each != nullptr && !each->intra()) vectors.push_back(each->vector);
  }
  if (vectors.size() == 1) return vectors[0];
  vectors.resize(3);
  return {Median(vectors[0].x, vectors[1].x, vectors[2].x),
          Median(vectors[0].y, vectors[1].y, vectors[2].y)};
}

// 8.4.1.1.
MotionVector SliceWriter::SkipVector() const {
  for (const Macroblock* each : {Neighbour(-1, 0), Neighbour(0, -1)}) {
    if (each == nullptr || (!each->intra() && each->vector == MotionVector{})) return {};
  }
  return PredictedVector();
}

void SliceWriter::WriteCoded(const Macroblock& macroblock, const Levels& levels) {
  const bool whole = macroblock.type == MacroblockType::kIntra16x16;
  int luma = 0;
  for (int i = 0; i < 16; ++i) {
    luma |= IsCoded(macroblock, LumaBlock(i)) ? (whole ? 15 : 1 << i / 4) : 0;
  }
  const int chroma = macroblock.coded >> 16 != 0 ? 2 : macroblock.chroma_dc ? 1 : 0;
  met_.insert("chroma pattern " + to_string(chroma));

  const int intra_types = header_.type == FrameType::kPredicted ? 5 : 0;
  if (!macroblock.intra()) {
    out_.Unsigned(0);
    out_.Signed(macroblock.vector.x - PredictedVector().x);
    out_.Signed(macroblock.vector.y - PredictedVector().y);
  } else if (whole) {
    out_.Unsigned(intra_types + 1 + static_cast<int>(macroblock.luma_mode) + 4 * chroma +
                  12 * luma / 15);
    met_.insert("16x16 mode " + to_string(static_cast<int>(macroblock.luma_mode)));
  } else {
    out_.Unsigned(intra_types);
    out_.Flag(macroblock.type == MacroblockType::kIntra8x8);
    WriteBlockModes(macroblock);
  }
  if (macroblock.intra()) {
    out_.Unsigned(std::array{2, 1, 0, 3}[static_cast<int>(macroblock.chroma_mode)]);
    met_.insert("chroma mode " + to_string(static_cast<int>(macroblock.chroma_mode)));
  }
  if (!whole) {
    const std::vector<int>& patterns = macroblock.intra() ? kIntraPatterns : kInterPatterns;
    out_.Unsigned(
        static_cast<int>(std::ranges::find(patterns, 16 * chroma + luma) - patterns.begin()));
    if (!macroblock.intra() && luma != 0) {
      out_.Flag(macroblock.transform_8x8);
      met_.insert(macroblock.transform_8x8 ? "inter 8x8" : "inter 4x4");
    }
    if (luma == 0 && chroma == 0) return;
  }
  const int change = macroblock.qp - std::exchange(qp_, macroblock.qp);
  out_.Signed(change > 25 ? change - 52 : change < -26 ? change + 52 : change);
  met_.insert("QP " + to_string(qp_));
  if (change != 0) met_.insert("QP change");
  WriteLuma(macroblock, levels, luma);
  WriteChroma(macroblock, levels, chroma);
}

// 8.3.1.1 and 8.3.2.1.
void SliceWriter::WriteBlockModes(const Macroblock& macroblock) {
  const int count = macroblock.type == MacroblockType::kIntra8x8 ? 4 : 1;
  const auto place = [&](int i) {
    return Point{4 * at_.x + LumaBlock(i).x, 4 * at_.y + LumaBlock(i).y};
  };
  for (int i = 0; i < 16; i += count) {
    const auto mode = static_cast<int>(macroblock.block_modes[4 * LumaBlock(i).y + LumaBlock(i).x]);
    int expected = std::min(modes_.Left(place(i)), modes_.Above(place(i)));
    if (expected < 0) expected = 2;
    out_.Flag(mode == expected);
    if (mode != expected) out_.Fixed(3, mode < expected ? mode : mode - 1);
    for (int k = 0; k < count; ++k) modes_[place(i + k)] = mode;
    met_.insert((count == 4 ? "8x8 mode " : "4x4 mode ") + to_string(mode));
  }
}

// 9.2.1.
int SliceWriter::ContextOf(int plane, Point block) {
  const int a = counts_[plane].Left(block);
  const int b = counts_[plane].Above(block);
  return a >= 0 && b >= 0 ? (a + b + 1) >> 1 : std::max({a, b, 0});
}

void SliceWriter::WriteLuma(const Macroblock& macroblock, const Levels& levels, int pattern) {
  const bool whole = macroblock.type == MacroblockType::kIntra16x16;
  if (whole) {
    std::vector<int> dc = ZigzagOrder(4);
    for (int& each : dc) each = levels.luma_dc[each];
    WriteLevels(dc, ContextOf(0, {4 * at_.x, 4 * at_.y}), out_);
  }
  for (int i = 0; i < 16; ++i) {
    if ((pattern >> i / 4 & 1) == 0) continue;
    std::vector<int> scanned = Scanned(macroblock, levels, 4, LumaBlock(i), whole ? 1 : 0);
    if (macroblock.transform_8x8) {
      const std::vector<int> all = Scanned(macroblock, levels, 8, LumaBlock(i / 4 * 4));
      for (int k = 0; k < 16; ++k) scanned[k] = all[4 * k + i % 4];
    }
    const Point block = {4 * at_.x + LumaBlock(i).x, 4 * at_.y + LumaBlock(i).y};
    counts_[0][block] = WriteLevels(scanned, ContextOf(0, block), out_);
  }
}

void SliceWriter::WriteChroma(const Macroblock& macroblock, const Levels& levels, int pattern) {
  for (int i = 0; i < 2 && pattern > 0; ++i) {
    WriteLevels({levels.chroma_dc[i].begin(), levels.chroma_dc[i].end()}, -1, out_);
  }
  for (int i = 0; i < 8 && pattern == 2; ++i) {
    const int plane = 1 + i / 4;
    const Point block = {2 * at_.x + i % 2, 2 * at_.y + i / 2 % 2};
    counts_[plane][block] =
        WriteLevels(Scanned(macroblock, levels, 4, {i / 4 * 2 + i % 2, 4 + i / 2 % 2}, 1),
                    ContextOf(plane, block), out_);
  }
}

void SliceWriter::NoteMotion(const Macroblock& macroblock) {
  const auto [x, y] = macroblock.vector;
  met_.insert("quarter " + to_string(x & 3) + "," + to_string(y & 3));
  if (64 * at_.x + x < -16) met_.insert("beyond the left");
  if (64 * at_.y + y < -16) met_.insert("beyond the top");
  if (64 * (at_.x + 1 - header_.macroblocks.width) + x > 16) met_.insert("beyond the right");
  if (64 * (at_.y + 1 - header_.macroblocks.height) + y > 16) met_.insert("beyond the bottom");
}

// 8.7.2.1, for the first stretch of each edge.
void SliceWriter::NoteStrengths(const Macroblock& q) {
  for (const auto& [name, step] :
       {std::pair{"vertical", Point{1, 0}}, {"horizontal", Point{0, 1}}}) {
    const std::string prefix = std::string(name) + " strength ";
    if (q.intra()) met_.insert(prefix + "3");
    const Macroblock* const p = Neighbour(-step.x, -step.y);
    if (p == nullptr) continue;
    int strength =
        std::abs(p->vector.x - q.vector.x) >= 4 || std::abs(p->vector.y - q.vector.y) >= 4 ? 1 : 0;
    if (IsCoded(*p, {3 * step.x, 3 * step.y}) || IsCoded(q, {})) strength = 2;
    if (p->intra() || q.intra()) strength = 4;
    met_.insert(prefix + to_string(strength));
  }
}

}  // namespace dctsim::test
