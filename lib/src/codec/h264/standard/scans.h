// The orders in which CAVLC takes levels, and which positions in those have one.

#ifndef DCTSIM_SRC_CODEC_H264_STANDARD_SCANS_H_
#define DCTSIM_SRC_CODEC_H264_STANDARD_SCANS_H_

#include <algorithm>
#include <cstring>

#include "codec/h264/standard/cavlc.h"
#include "codec/h264/standard/macroblock.h"

namespace dctsim::h264 {

// Of kCount levels, in rows of kWidth that lie kPitch apart. It looks at four levels at once.
template <int kCount, int kWidth, int kPitch>
class LevelScan {
 public:
  constexpr explicit LevelScan(const std::array<std::uint8_t, kCount>& offsets)
      : offsets_(offsets) {
    for (int position = 0; position < kCount; ++position) {
      const int index = offsets[position] / kPitch * kWidth + offsets[position] % kPitch;
      for (int set = 0; set < 16; ++set) {
        positions_[index / 4][set] |= static_cast<std::uint64_t>(set >> index % 4 & 1) << position;
      }
    }
  }

  // A bit for each that has a level.
  std::uint64_t PositionsIn(const std::int16_t* corner) const {
    std::uint64_t positions = 0;
#pragma GCC unroll 16
    for (int i = 0; i < kCount; i += 4) {
      positions |= positions_[i / 4][NonzeroOfFour(&corner[i / kWidth * kPitch + i % kWidth])];
    }
    return positions;
  }

  // A block's sixteen positions, of all that PositionsIn gave.
  ScannedBlock PartOf(const std::int16_t* corner, std::uint64_t positions, std::size_t part) const {
    return {corner, std::span(offsets_).subspan(16 * part, std::min(kCount, 16)),
            static_cast<unsigned>(positions >> 16 * part & 0xFFFF)};
  }

  ScannedBlock Of(const std::int16_t* corner) const {
    return PartOf(corner, PositionsIn(corner), 0);
  }

 private:
  // A level that is not zero has one of its low 15 bits set, which carries into the last. A product
  // then brings those four together.
  static std::uint64_t NonzeroOfFour(const std::int16_t* levels) {
    constexpr std::uint64_t kLow = 0x7FFF7FFF7FFF7FFF;
    std::uint64_t four = 0;
    std::memcpy(&four, levels, sizeof(four));
    return (((four & kLow) + kLow) & ~kLow) * 0x200040008001 >> 60;
  }

  std::array<std::uint8_t, kCount> offsets_;
  // For each four levels in memory, by those of them that are not zero.
  std::array<std::array<std::uint64_t, 16>, kCount / 4> positions_ = {};
};

inline constexpr LevelScan<16, 4, kStride> k4x4Scan(kScan<4>);

// 7.3.5.3.2: the levels are dealt out in turn to four blocks of sixteen.
inline constexpr LevelScan<64, 8, kStride> k8x8Scan([] {
  std::array<std::uint8_t, 64> offsets = {};
  for (int i = 0; i < 64; ++i) offsets[i % 4 * 16 + i / 4] = kScan<8>[i];
  return offsets;
}());

inline constexpr LevelScan<16, 4, 4> kLumaDcScan([] {
  std::array<std::uint8_t, 16> offsets = {};
  WalkZigzag(
      4, [&](int position, int index) { offsets[position] = static_cast<std::uint8_t>(index); });
  return offsets;
}());

inline constexpr LevelScan<4, 4, 4> kChromaDcScan({0, 1, 2, 3});

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_STANDARD_SCANS_H_
