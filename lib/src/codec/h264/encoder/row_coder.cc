#include "codec/h264/encoder/row_coder.h"

#include <cstring>

#include "codec/h264/encoder/inter.h"
#include "frame/macroblock_fetch.h"
#include "frame/window.h"
#include "planning/adaptation.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/h264/encoder/row_coder.cc"
#include <hwy/foreach_target.h>

#include "codec/h264/standard/rows-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::h264::HWY_NAMESPACE {
namespace {

HWY_INLINE Rect AreaOf(const Picture& picture, int p, Point index) {
  const int size = p == 0 ? 16 : 8;
  const Rect& grid = picture.planes[p].grid;
  return {grid.x + size * index.x, grid.y + size * index.y, size, size};
}

// A plane that the picture lacks is a flat grey.
HWY_NOINLINE void GatherSource(const Picture& picture, const WindowCopier& copier, Point index,
                               Samples& source) {
  Samples staging;
  std::array<Window, kMaxPlanes> windows;
  Repeat<kMaxPlanes, true>([&](int p) DCTSIM_LAMBDA {
    const PicturePlane& plane = picture.planes[p];
    const Rect area = AreaOf(picture, p, index);
    windows[p] = {area, &staging[p == 0 ? 0 : kChromaStart + 8 * (p - 1)], kStride};
    if (plane.empty()) {
      for (int y = 0; y < area.height; ++y) {
        std::memset(windows[p].data + y * kStride, 128, area.width);
      }
    } else if (IsAtHand(plane.view, area)) {
      windows[p] = {area, At(plane.view, area.x, area.y), plane.view.stride};
    } else {
      copier.read(plane.view, Window(windows[p]));
    }
  });
  PackMacroblock(windows, source);
}

// Loads the macroblocks of a run in turn. As a rule, they can be taken from where they lie.
class SourceRun {
 public:
  HWY_INLINE SourceRun(const PictureCoder& coder, Point first)
      : picture_(coder.picture), copier_(ChooseWindowCopier(coder.target)) {
    Repeat<kMaxPlanes, true>([&](int p) DCTSIM_LAMBDA {
      const PlaneView& view = picture_.planes[p].view;
      const Rect area = AreaOf(picture_, p, first);
      at_hand_ = IsAtHand(view, area) ? std::min(at_hand_, (view.width - area.x) / area.width) : 0;
      if (at_hand_ > 0) windows_[p] = {area, At(view, area.x, area.y), view.stride};
    });
  }

  HWY_INLINE void LoadNext(Site& site) {
    if (at_hand_-- <= 0) return GatherSource(picture_, copier_, site.index, site.source);
    PackMacroblock(windows_, site.source);
    Repeat<kMaxPlanes, true>([&](int p) DCTSIM_LAMBDA { windows_[p].data += p == 0 ? 16 : 8; });
  }

 private:
  const Picture& picture_;
  WindowCopier copier_;
  std::array<Window, kMaxPlanes> windows_ = {};
  int at_hand_ = kMaxDimension;  // How many more.
};

HWY_INLINE void StoreOutput(const Site& site, const StoredPicture& picture, Record& record) {
  Repeat<kMaxPlanes, true>([&](int p) DCTSIM_LAMBDA {
    const std::ptrdiff_t size = p == 0 ? 16 : 8;
    const std::uint8_t* const from = &(*site.output)[p == 0 ? 0 : kChromaStart + 8 * (p - 1)];
    const std::ptrdiff_t stride = picture[p].stride;
    std::uint8_t* const to = picture[p].data + size * (site.index.y * stride + site.index.x);
    DCTSIM_UNROLL(16)
    for (int y = 0; y < size; ++y) std::memcpy(to + y * stride, from + y * kStride, size);
  });
  std::memcpy(&record.last_rows[0], &(*site.output)[kChromaStart - kStride], kStride);
  std::memcpy(&record.last_rows[kStride], &(*site.output)[kMacroblockSamples - kStride], kStride);
}

HWY_INLINE MacroblockDetail DetailOf(const Samples& samples) {
  const hn::Repartition<std::int32_t, decltype(kRow)> sums;
  auto squares = hn::Zero(sums);
  // Unrolled further, it would keep each product on the stack.
  Repeat<kMacroblockSamples / (8 * kWidth), false>([&](int four) DCTSIM_LAMBDA {
    Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
      const RowBytes bytes = hn::Load(kRowBytes, &samples[(4 * four + i) * 2 * kWidth]);
      squares += Dot(LowBytes(bytes), LowBytes(bytes)) + Dot(HighBytes(bytes), HighBytes(bytes));
    });
  });
  const auto zero = [](int /*offset*/) DCTSIM_LAMBDA { return hn::Zero(kRowBytes); };
  const Halves luma = DifferencesFrom<16>(samples.data(), zero);
  const auto y = static_cast<unsigned>(luma.total());
  const auto [u, v] = DifferencesFrom<8>(&samples[kChromaStart], zero);
  const int energy = hn::GetLane(hn::SumOfLanes(sums, squares)) - static_cast<int>(y * y >> 8) -
                     (u * u >> 6) - (v * v >> 6);
  return {luma.left, luma.right, Log2(std::max(energy, 1))};
}

// A macroblock's QP less the picture's, in kQpUnit.
HWY_INLINE int OffsetOf(const PictureCoder& coder, const Samples& source, std::ptrdiff_t index) {
  const PicturePlan& plan = coder.plan;
  if (plan.adaptation == 0 && coder.unrest == nullptr) return 0;
  const MacroblockDetail detail = DetailOf(source);
  const int offset = AdaptiveOffset(detail.log_energy, plan.adaptation);
  return coder.unrest == nullptr ? offset : offset + coder.unrest->Offset(index, detail);
}

HWY_INLINE Neighbours NeighboursOf(const Record* record, Point index, int width) {
  const bool left = index.x > 0;
  const bool above = index.y > 0;
  return {left ? record - 1 : nullptr, above ? record - width : nullptr,
          above && index.x + 1 < width ? record - width + 1 : nullptr,
          above && left ? record - width - 1 : nullptr};
}

// Fetches all that a row's macroblocks will touch, and that the rows before have not.
class RowFetcher {
 public:
  // `first` if no row that this thread has just coded lies above.
  HWY_INLINE RowFetcher(const PictureCoder& coder, int row, bool first)
      : reference_(coder.reference),
        row_(row),
        predicted_(coder.plan.header.type != FrameType::kIntra),
        first_(first),
        source_({coder.picture.planes[0].view, coder.picture.planes[1].view,
                 coder.picture.planes[2].view},
                row),
        reconstruction_(coder.reconstruction, row),
        below_(reference_, row + 1),
        records_(coder.records),
        rests_(coder.rests),
        macroblocks_(coder.plan.header.macroblocks) {}

  HWY_INLINE void Fetch(int x) const {
    if (macroblocks_.width * macroblocks_.height <= kCachedMacroblocks) return;
    const auto index_in = [&](int row) {
      return std::min(row * macroblocks_.width + x, macroblocks_.width * macroblocks_.height - 1);
    };
    FetchObject(records_[index_in(row_ + 1)]);
    FetchObject(rests_[index_in(row_)]);
    source_.Fetch(x);
    reconstruction_.Fetch(x);
    if (!predicted_) return;
    below_.Fetch(x);
    for (int row = std::max(row_ - 1, 0); first_ && row <= row_; ++row) {
      LineFetcher<Access::kRead>(reference_, row).Fetch(x);
    }
  }

 private:
  // The source and the two stored pictures of so many stay in 512 KB of cache.
  static constexpr int kCachedMacroblocks = 320;

  const StoredPicture& reference_;
  int row_;
  bool predicted_;
  bool first_;
  LineFetcher<Access::kWrite> source_;
  LineFetcher<Access::kWrite> reconstruction_;
  LineFetcher<Access::kRead> below_;
  const Record* records_;
  const Rest* rests_;
  Size macroblocks_;
};

using LastTwo = std::array<Samples, 2>;  // A row's latest macroblocks, by the parity of x.

HWY_NOINLINE void CodeRun(const PictureCoder& coder, int row, int begin, int end, bool first,
                          LastTwo& outputs, Totals& totals) {
  const PicturePlan& plan = coder.plan;
  const auto [width, height] = plan.header.macroblocks;
  const bool intra = plan.header.type == FrameType::kIntra;
  const InterPicture inter = {coder.reference,
                              plan.header.weight,
                              plan.common_vector,
                              plan.smooth,
                              plan.starved_bit_weight,
                              ChooseIntraCoder(coder.target),
                              ChooseWholeIntraCoder(coder.target)};
  const InterCoder code_inter = ChooseInterCoder(coder.target);
  const RowFetcher fetcher(coder, row, first);
  SourceRun sources(coder, {begin, row});
  Site site;
  site.care = plan.care;
  site.scrutiny = plan.scrutiny;
  site.may_drift = plan.may_drift;
  for (int x = begin; x < end; ++x) {
    Record* const record = coder.records + std::ptrdiff_t{row} * width + x;
    site.index = {x, row};
    site.neighbours = NeighboursOf(record, site.index, width);
    site.output = &outputs[x % 2];
    site.left = &outputs[1 - x % 2];
    fetcher.Fetch(x + kMacroblocksAhead);
    sources.LoadNext(site);
    const int qp = plan.qp + OffsetOf(coder, site.source, record - coder.records);
    site.qp = std::clamp((qp + kQpUnit / 2) >> kQpFractionBits, 0, kLastQp);
    const int sent_qp = std::min(site.qp, kMaxQp);
    site.chroma_qp = ChromaQp(sent_qp, plan.header.chroma_qp_offset);

    // The row below is still behind, so it has its vectors from the picture before.
    const EarlierVectors earlier = {record->vector, record[row + 1 < height ? width : 0].vector};
    Macroblock& macroblock = *record;
    static constexpr Macroblock kBlank;  // A copy of one made here would wait for its stores.
    macroblock = kBlank;
    macroblock.qp = static_cast<std::uint8_t>(sent_qp);
    Rest& rest = coder.rests[record - coder.records];
    if (intra) {
      rest = {};
      inter.code_intra(site, kAnyCost, macroblock);
    } else {
      code_inter(inter, site, earlier, rest, macroblock);
    }
    StoreOutput(site, coder.reconstruction, *record);

    totals.qp += sent_qp;
    if (coder.measuring) {
      CountMacroblock(plan.header.type, site.neighbours, site.levels, *record, totals.planes);
      if (macroblock.has_block_modes()) totals.spared += plan.spared_mode_bits;
    }
    if (coder.witness != nullptr) coder.witness->AddMacroblock(macroblock, site.levels);
  }
}

void CodeRows(const PictureCoder& coder, Rows stripe, Totals& totals) {
  const int width = coder.plan.header.macroblocks.width;
  std::array<LastTwo, kMaxStripeRows> outputs;
  const auto is_first = [&](int row) { return row == stripe.begin && coder.wavefront.threaded(); };
  for (int row = stripe.begin; row < stripe.end; ++row) {
    const RowFetcher fetcher(coder, row, is_first(row));
    for (int x = 0; x < kMacroblocksAhead; ++x) fetcher.Fetch(x);
  }

  coder.wavefront.Sweep(stripe, width, kMacroblocksAhead, [&](int row, int begin, int end) {
    CodeRun(coder, row, begin, end, is_first(row), outputs[row - stripe.begin], totals);
  });
}

}  // namespace
}  // namespace dctsim::h264::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim::h264 {

HWY_EXPORT(CodeRows);

RowCoder ChooseRowCoder(Target target) { return target.Select(HWY_DISPATCH_TABLE(CodeRows)); }

}  // namespace dctsim::h264
#endif
