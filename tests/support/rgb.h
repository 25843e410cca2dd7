// RGB in the tests is an Image in 4:4:4 whose planes are R, G and B.

#ifndef DCTSIM_TESTS_SUPPORT_RGB_H_
#define DCTSIM_TESTS_SUPPORT_RGB_H_

#include <vector>

#include "dctsim/simulator.h"
#include "support/image.h"

namespace dctsim::test {

RgbView RgbViewOf(Image& image, Scan scan = Scan::kProgressive);

// Through a new Simulator.
Image SimulateRgb(Image image, const Settings& settings);
Clip SimulateRgb(Clip clip, const Settings& settings, std::vector<Report>* reports = nullptr);

// An image as packed pixels among other bytes. No byte lies before the first colour of the lowest
// row, or after the last of the highest, so that AddressSanitizer sees any access there.
class PackedRgb {
 public:
  struct Layout {
    int step = 3;
    bool blue_first = false;
    int padding = 0;  // Bytes between rows.
    bool upside_down = false;
  };

  PackedRgb(const Image& image, const Layout& layout);
  PackedRgb(const PackedRgb&) = delete;
  PackedRgb& operator=(const PackedRgb&) = delete;

  const RgbView& view() const { return view_; }
  const std::vector<std::uint8_t>& bytes() const { return bytes_; }
  Image Unpack() const;

 private:
  std::vector<std::uint8_t> bytes_;
  RgbView view_;
};

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_RGB_H_
