// Quantizes blocks that stand side by side as libwebp does, and measures them as it does.

#if defined(DCTSIM_SRC_CODEC_WEBP_ENCODER_THOROUGH_TRIAL_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_CODEC_WEBP_ENCODER_THOROUGH_TRIAL_INL_H_
#undef DCTSIM_SRC_CODEC_WEBP_ENCODER_THOROUGH_TRIAL_INL_H_
#else
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_THOROUGH_TRIAL_INL_H_
#endif

#include "codec/webp/encoder/criteria.h"
#include "codec/webp/encoder/forward-inl.h"
#include "codec/webp/encoder/prices.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::webp::HWY_NAMESPACE {

inline constexpr int kBlocksAbreast = kWidth / 4;

// libwebp adds this to the price of a block with few levels, unless its mode is DC.
inline constexpr int kFlatPrice = 140;

using Figures = As<std::int32_t, Row>;  // Each block's is in both of its lanes.

// Takes rows of coefficients to levels.
HWY_INLINE void Divide(Blocks& v, const Divider& divider) {
  Repeat<4, true>([&](int i) DCTSIM_LAMBDA {
    const auto row_of = [&](const BlockRows& rows) DCTSIM_LAMBDA {
      return Cast<std::uint16_t>(hn::Load(kRow, rows[i].data()));
    };
    const auto size = Cast<std::uint16_t>(hn::Abs(v[i])) + row_of(divider.sharpening);
    const auto inverse = row_of(divider.inverse);
    const auto carry = hn::ShiftRight<15>(hn::AverageRound(size * inverse, row_of(divider.bias)));
    v[i] =
        WithSignOf(v[i], Cast<std::int16_t>(hn::ShiftRight<1>(hn::MulHigh(size, inverse) + carry)));
  });
}

// The first or the second block of each part, as bytes.
HWY_INLINE RowBytes BytesOfBlock(const Blocks& v, int which) {
  const auto two = [&](int i) DCTSIM_LAMBDA {
    return which == 0 ? ZipLow<std::int64_t>(v[i], v[i + 1])
                      : ZipHigh<std::int64_t>(v[i], v[i + 1]);
  };
  return Pack(two(0), two(2));
}

// From rows of levels, for each block.
HWY_INLINE void Spell(Blocks v, Spelling* spellings) {
  static constexpr Shuffle kInOrder = Shuffle::From([](int i) { return kZigzag[i]; });
  static constexpr Shuffle kContexts = Shuffle::From([](int i) { return Spelling::kContext * i; });
  Repeat<4, true>([&](int i) DCTSIM_LAMBDA { v[i] = hn::Abs(v[i]); });
  Repeat<2, true>([&](int which) DCTSIM_LAMBDA {
    const RowBytes sizes = Shuffled(BytesOfBlock(v, which), kInOrder);
    const RowBytes before = hn::Min(hn::ShiftLeftBytes<1>(kRowBytes, sizes), hn::Set(kRowBytes, 2));
    RowBytes later = sizes | hn::ShiftRightBytes<1>(kRowBytes, sizes);
    later |= hn::ShiftRightBytes<2>(kRowBytes, later);
    later |= hn::ShiftRightBytes<4>(kRowBytes, later);
    later |= hn::ShiftRightBytes<8>(kRowBytes, later);
    const RowBytes ended =
        hn::IfThenElseZero(later == hn::Zero(kRowBytes), hn::Set(kRowBytes, Spelling::kEnded));
    StoreParts(hn::Min(sizes, hn::Set(kRowBytes, Spelling::kLargest)) + ended +
                   hn::TableLookupBytes(hn::LoadDup128(kRowBytes, kContexts.data()), before),
               spellings[which].entries.data(), 2 * sizeof(Spelling));
    std::array<std::uint8_t, 8> bits = {};
    hn::StoreMaskBits(kRowBytes, sizes == hn::Zero(kRowBytes), bits.data());
    const auto nonzero = ~std::bit_cast<std::uint64_t>(bits);
    for (int part = 0; part < kWidth / 8; ++part) {
      spellings[2 * part + which].nonzero = nonzero >> 16 * part & 0xFFFF;
    }
  });
}

HWY_INLINE int AcLevelsOf(const Spelling& spelling) { return std::popcount(spelling.nonzero >> 1); }

HWY_INLINE Figures OfBlocks(Figures halves) { return halves + hn::Shuffle2301(halves); }

// In this and the next, the blocks may be by rows or by columns.
HWY_INLINE Figures SquaredErrorsOf(const Blocks& a, const Blocks& b) {
  const auto of = [&](int i) DCTSIM_LAMBDA { return Dot(a[i] - b[i], a[i] - b[i]); };
  return OfBlocks((of(0) + of(1)) + (of(2) + of(3)));
}

// A weighted sum of the magnitudes in the Hadamard transform.
HWY_INLINE Figures TexturesOf(Blocks v) {
  static constexpr std::array<std::array<std::int16_t, 4>, 4> kWeights = {
      {{38, 32, 20, 9}, {32, 28, 17, 7}, {20, 17, 10, 4}, {9, 7, 4, 2}}};
  HadamardPass(v);
  TransposeBlocks<4>(v);
  HadamardPass(v);
  const auto of = [&](int i) DCTSIM_LAMBDA { return Dot(hn::Abs(v[i]), Fours(kRow, kWeights[i])); };
  return OfBlocks((of(0) + of(1)) + (of(2) + of(3)));
}

HWY_INLINE Figures TextureChangesOf(Figures textures, const Blocks& v) {
  return hn::ShiftRight<5>(hn::Abs(textures - TexturesOf(v)));
}

}  // namespace dctsim::webp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_THOROUGH_TRIAL_INL_H_
