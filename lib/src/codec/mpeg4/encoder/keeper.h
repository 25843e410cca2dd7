// Takes each coded tile into the next reference, and measures it if that is asked for. A decoder
// also predicts from the samples by which the macroblocks overhang the picture, so those are kept
// too.

#ifndef DCTSIM_SRC_CODEC_MPEG4_ENCODER_KEEPER_H_
#define DCTSIM_SRC_CODEC_MPEG4_ENCODER_KEEPER_H_

#include "codec/mpeg4/standard/syntax.h"
#include "kernel/plane_walk.h"
#include "measure/tally.h"
#include "measure/tile_cost.h"

namespace dctsim::mpeg4 {

class Keeper final : public TileObserver {
 public:
  struct Task {
    Target target;
    const Picture& picture;
    int plane;
    TileShape shape;
    PlaneView reconstruction;   // From the corner of the grid.
    const CodedPicture* coded;  // Null unless measuring.
    Witness* witness;           // May be null.
  };

  explicit Keeper(const Task& task);

  void BeforeTile(Tile& tile) override;
  void AfterTile(const Tile& tile, const Rect& area) override;
  void EndTileRow() override;

  // Without the bits, which are in the CodedPicture.
  const Tally& tally() const { return tally_; }

 private:
  void Measure(const Tile& tile, const Rect& area, Size size);
  void Summarize(int first, LaneSet counted, LaneSet intra);

  Task task_;
  Tally tally_;
  std::array<int, kMaxLanes> offsets_ = {};  // From the index of a tile's first block to a lane's.
  Rect in_plane_;  // The row's tiles that were coded where they lie. They are copied in one go.
  alignas(kMaxVectorBytes) std::array<std::uint8_t, std::size_t{kMaxLanes} * 64> before_;
  alignas(kMaxVectorBytes) std::array<Pair, std::size_t{kMaxLanes} * 32> levels_;
};

}  // namespace dctsim::mpeg4

#endif  // DCTSIM_SRC_CODEC_MPEG4_ENCODER_KEEPER_H_
