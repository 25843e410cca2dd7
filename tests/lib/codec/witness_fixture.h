// The standards fix a decoder to the bit. So if a real one, given the simulator's decisions as a
// real stream, shows exactly the simulator's output, then all that a decoder does is right.

#ifndef DCTSIM_TESTS_LIB_CODEC_WITNESS_FIXTURE_H_
#define DCTSIM_TESTS_LIB_CODEC_WITNESS_FIXTURE_H_

#include "lib/codec/testimony.h"
#include "support/expect.h"

namespace dctsim::test {

class WitnessFixture : public testing::Test {
 protected:
  // `corner` is where the picture starts within its macroblocks.
  void Confirm(Mode mode, const Testimony& testimony, Point corner = {}) {
    Confirm(Decode(mode, testimony.pictures), testimony, corner);
  }

  void Confirm(Clip decoded, const Testimony& testimony, Point corner) {
    for (Image& image : decoded) {
      image = Crop(image, corner.x, corner.y, testimony.output[0].width(),
                   testimony.output[0].height());
    }
    ASSERT_SAME(testimony.output, decoded);
    met_.insert(testimony.met.begin(), testimony.met.end());
  }

  // Of frames that were coded as two fields.
  static void ConfirmFields(Mode mode, const Testimony& testimony) {
    for (const int parity : {0, 1}) {
      std::vector<std::string> pictures;
      for (std::size_t i = parity; i < testimony.pictures.size(); i += 2) {
        pictures.push_back(testimony.pictures[i]);
      }
      const Clip decoded = Decode(mode, pictures);
      for (std::size_t i = 0; i < testimony.output.size(); ++i) {
        Image field(testimony.output[i].width(), testimony.output[i].height() / 2);
        for (int p = 0; p < 3; ++p) field.planes[p] = Field(testimony.output[i].planes[p], parity);
        EXPECT_SAME(field, Crop(decoded.at(i), 0, 0, field.width(), field.height()));
      }
    }
  }

  static Point CornerOf(const Settings& settings) {
    return {(32 - settings.grid_x) % 16, (32 - settings.grid_y) % 16};
  }

  void ExpectMet(const std::string& prefix, int first, int last) const {
    for (int i = first; i <= last; ++i) ExpectMet(prefix + std::to_string(i));
  }
  void ExpectMet(const std::string& name) const {
    EXPECT_TRUE(met_.contains(name)) << name << " never came up";
  }

 private:
  Coverage met_;
};

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_LIB_CODEC_WITNESS_FIXTURE_H_
