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

// A plane that the picture lacks is a flat grey.
HWY_INLINE void LoadSource(const Picture& picture, const WindowCopier& copier, Point index,
                           Samples& source) {
  Samples staging;
  std::array<Window, kMaxPlanes> windows;
  Repeat<kMaxPlanes, true>([&](int p) DCTSIM_LAMBDA {
    const PicturePlane& plane = picture.planes[p];
    const int size = p == 0 ? 16 : 8;
    const Rect area = {plane.grid.x + size * index.x, plane.grid.y + size * index.y, size, size};
    windows[p] = {area, &staging[p == 0 ? 0 : kChromaStart + 8 * (p - 1)], kStride};
    if (plane.empty()) {
      for (int y = 0; y < size; ++y) std::memset(windows[p].data + y * kStride, 128, size);
    } else if (IsAtHand(plane.view, area)) {
      windows[p] = {area, At(plane.view, area.x, area.y), plane.view.stride};
    } else {
      copier.read(plane.view, Window(windows[p]));
    }
  });
  PackMacroblock(windows, source);
}

HWY_INLINE void StoreOutput(const Site& site, const StoredPicture& picture, Record& record) {
  Repeat<kMaxPlanes, true>([&](int p) DCTSIM_LAMBDA {
    const std::ptrdiff_t size = p == 0 ? 16 : 8;
    const std::uint8_t* const from = &(*site.output)[p == 0 ? 0 : kChromaStart + 8 * (p - 1)];
    const std::ptrdiff_t stride = picture[p].stride;
    std::uint8_t* const to = picture[p].data + size * (site.index.y * stride + site.index.x);
    HWY_UNROLL(16)
    for (int y = 0; y < size; ++y) std::memcpy(to + y * stride, from + y * kStride, size);
  });
  std::memcpy(&record.last_rows[0], &(*site.output)[kChromaStart - kStride], kStride);
  std::memcpy(&record.last_rows[kStride], &(*site.output)[kMacroblockSamples - kStride], kStride);
}

// As AdaptiveOffset takes it.
HWY_INLINE int EnergyOf(const Samples& samples) {
  const hn::Repartition<std::int32_t, decltype(kRow)> sums;
  auto squares = hn::Zero(sums);
  Repeat<kMacroblockSamples / (2 * kWidth), true>([&](int i) DCTSIM_LAMBDA {
    const RowBytes bytes = hn::Load(kRowBytes, &samples[i * 2 * kWidth]);
    squares += Dot(LowBytes(bytes), LowBytes(bytes)) + Dot(HighBytes(bytes), HighBytes(bytes));
  });
  const auto zero = [](int /*offset*/) DCTSIM_LAMBDA { return hn::Zero(kRowBytes); };
  const auto y = static_cast<unsigned>(DifferencesFrom<16>(samples.data(), zero).total());
  const auto [u, v] = DifferencesFrom<8>(&samples[kChromaStart], zero);
  return hn::GetLane(hn::SumOfLanes(sums, squares)) - static_cast<int>(y * y >> 8) - (u * u >> 6) -
         (v * v >> 6);
}

HWY_INLINE Neighbours NeighboursOf(const Record* record, Point index, int width) {
  const bool left = index.x > 0;
  const bool above = index.y > 0;
  return {left ? record - 1 : nullptr, above ? record - width : nullptr,
          above && index.x + 1 < width ? record - width + 1 : nullptr,
          above && left ? record - width - 1 : nullptr};
}

PlaneViews ViewsOf(const Picture& picture) {
  return {picture.planes[0].view, picture.planes[1].view, picture.planes[2].view};
}

// `first` if no row that this thread has just coded lies above.
HWY_INLINE void Fetch(const PictureCoder& coder, const PlaneViews& sources, Point index,
                      bool first) {
  FetchLines<Access::kWrite>(sources, index);
  FetchLines<Access::kWrite>(coder.reconstruction, index);
  if (coder.plan.header.type == FrameType::kIntra) return;
  for (int row = first ? std::max(index.y - 1, 0) : index.y + 1; row <= index.y + 1; ++row) {
    FetchLines<Access::kRead>(coder.reference, {index.x, row});
  }
}

using LastTwo = std::array<Samples, 2>;  // A row's latest macroblocks, by the parity of x.

HWY_NOINLINE void CodeRun(const PictureCoder& coder, int row, int begin, int end, bool first,
                          LastTwo& outputs, Totals& totals) {
  const PicturePlan& plan = coder.plan;
  const auto [width, height] = plan.header.macroblocks;
  const bool intra = plan.header.type == FrameType::kIntra;
  const WindowCopier copier = ChooseWindowCopier(coder.target);
  const InterPicture inter = {coder.reference,         plan.header.weight,
                              plan.common_vector,      plan.smooth,
                              plan.starved_bit_weight, ChooseIntraCoder(coder.target)};
  const InterCoder code_inter = ChooseInterCoder(coder.target);
  const PlaneViews sources = ViewsOf(coder.picture);
  Site site;
  site.care = plan.care;
  site.may_drift = plan.may_drift;
  for (int x = begin; x < end; ++x) {
    Record* const record = coder.records + std::ptrdiff_t{row} * width + x;
    site.index = {x, row};
    site.neighbours = NeighboursOf(record, site.index, width);
    site.output = &outputs[x % 2];
    site.left = &outputs[1 - x % 2];
    Fetch(coder, sources, {x + kMacroblocksAhead, row}, first);
    LoadSource(coder.picture, copier, site.index, site.source);
    const int qp =
        plan.qp +
        (plan.adaptation > 0 ? AdaptiveOffset(EnergyOf(site.source), plan.adaptation) : 0);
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
    }
    if (coder.witness != nullptr) coder.witness->AddMacroblock(macroblock, site.levels);
  }
}

void CodeRows(const PictureCoder& coder, Rows stripe, Totals& totals) {
  const int width = coder.plan.header.macroblocks.width;
  std::array<LastTwo, kMaxStripeRows> outputs;
  const auto is_first = [&](int row) { return row == stripe.begin && coder.wavefront.threaded(); };
  for (int row = stripe.begin; row < stripe.end; ++row) {
    for (int x = 0; x < kMacroblocksAhead; ++x) {
      Fetch(coder, ViewsOf(coder.picture), {x, row}, is_first(row));
    }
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
