#include "codec/hevc/standard/contexts.h"

#include <span>

namespace dctsim::hevc {

// Tables 9-5 to 9-31: for I-slices, and for P-slices.
Contexts::Contexts(FrameType type, int qp) {
  using Values = std::initializer_list<int>;
  const auto start = [&](std::span<Context> set, Values in_intra, Values in_predicted) {
    auto context = set.begin();
    for (const int value : type == FrameType::kIntra ? in_intra : in_predicted) {
      const int odds =
          std::clamp((((value >> 4) * 5 - 45) * qp >> 4) + (value & 15) * 8 - 16, 1, 126);
      *context++ = {static_cast<std::uint8_t>(odds > 63 ? odds - 64 : 63 - odds), odds > 63};
    }
  };
  start({&offset_merge, 1}, {153}, {153});
  start({&offset_type, 1}, {200}, {185});
  start(split, {139, 141, 157}, {107, 139, 126});
  start(skip, {}, {197, 185, 201});
  start({&intra, 1}, {}, {149});
  start({&whole, 1}, {184}, {154});
  start({&probable_mode, 1}, {184}, {154});
  start({&chroma_mode, 1}, {63}, {152});
  start({&merge, 1}, {}, {110});
  start({&merge_index, 1}, {}, {122});
  start(vector_above, {}, {140, 198});
  start({&predictor, 1}, {}, {168});
  start({&any_coded, 1}, {}, {79});
  start(luma_coded, {111, 141}, {153, 111});
  start({&chroma_coded, 1}, {94}, {149});
  start(qp_change, {154, 154}, {154, 154});
  start(last_place[0],
        {110, 110, 124, 125, 140, 153, 125, 127, 140, 109, 111, 143, 127, 111, 79, 108, 123, 63},
        {125, 110, 94, 110, 95, 79, 125, 111, 110, 78, 110, 111, 111, 95, 94, 108, 123, 108});
  last_place[1] = last_place[0];
  start(group_coded, {91, 171, 134, 141}, {121, 140, 61, 154});
  start(significant, {111, 111, 125, 110, 110, 94,  124, 108, 124, 107, 125, 141, 179, 153,
                      125, 107, 125, 141, 179, 153, 125, 107, 125, 141, 179, 153, 125, 140,
                      139, 182, 182, 152, 136, 152, 136, 153, 136, 139, 111, 136, 139, 111},
        {155, 154, 139, 153, 139, 123, 123, 63,  153, 166, 183, 140, 136, 153,
         154, 166, 183, 140, 136, 153, 154, 166, 183, 140, 136, 153, 154, 170,
         153, 123, 123, 107, 121, 107, 121, 167, 151, 183, 140, 151, 183, 140});
  start(above_one, {140, 92,  137, 138, 140, 152, 138, 139, 153, 74,  149, 92,
                    139, 107, 122, 152, 140, 179, 166, 182, 140, 227, 122, 197},
        {154, 196, 196, 167, 154, 152, 167, 182, 182, 134, 149, 136,
         153, 121, 136, 137, 169, 194, 166, 167, 154, 167, 137, 182});
  start(above_two, {138, 153, 136, 167, 152, 152}, {107, 167, 91, 122, 107, 167});
}

}  // namespace dctsim::hevc
