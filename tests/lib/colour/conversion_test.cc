// The way back to RGB by itself, which coding can give samples that no colour has.

#include "colour/conversion.h"

#include "support/expect.h"
#include "support/plain_colour.h"
#include "support/rgb.h"
#include "support/targets.h"

namespace dctsim::test {
namespace {

TEST(Conversion, EveryChromaComesBackAsInLibjpeg) {
  constexpr int kSide = 256;
  constexpr ChromaFormat kChroma = ChromaFormat::k444;
  RowMemory memory;
  const YccRows rows(memory.Reserve(YccRows::BytesFor(kSide, kChroma, kSide)), kSide, kChroma,
                     {0, kSide});
  // Between them, these leave nothing that the chroma adds hidden by saturation.
  for (const int luma : {0, 255}) {
    Image ycc(kSide, kSide, kChroma);
    for (int y = 0; y < kSide; ++y) {
      for (int x = 0; x < kSide; ++x) {
        for (int p = 0; p < kMaxPlanes; ++p) {
          rows.Row(p, y)[x] = ycc.planes[p].at(x, y) =
              static_cast<std::uint8_t>(std::array{luma, x, y}[p]);
        }
      }
    }
    ForEachTarget([&] {
      for (const bool blue_first : {false, true}) {
        const PackedRgb packed(ycc, {.blue_first = blue_first});
        Conversion{Target::Choose(), packed.view().planes, kChroma, Range::kFull}.ToRgb(rows,
                                                                                        {0, kSide});
        ASSERT_SAME(packed.Unpack(), PlainToRgb(ycc, kSide));
      }
    });
  }
}

}  // namespace
}  // namespace dctsim::test
