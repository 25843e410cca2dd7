// libjpeg as the reference: JDCT_ISLOW both ways, and baseline steps.

#ifndef DCTSIM_TESTS_SUPPORT_LIBJPEG_H_
#define DCTSIM_TESTS_SUPPORT_LIBJPEG_H_

#include "dctsim/settings.h"
#include "support/image.h"

namespace dctsim::test {

// The plane through a real JPEG file, as a one-component image.
Plane JpegRoundTrip(const Plane& plane, int plane_index, const Settings& settings);

// Every plane likewise. Follows the settings' qualities, tables, planes and grid (by repeating the
// edge before coding). FieldMode::kField, which takes no grid here, codes each field by itself.
Image JpegRoundTrip(Image image, const Settings& settings);
Clip JpegRoundTrip(Clip clip, const Settings& settings);

// An RGB image through a real JPEG file, with libjpeg's own conversions as Pillow has them. Follows
// the settings' qualities, tables and subsampling.
Image RgbJpegRoundTrip(const Image& rgb, const Settings& settings);

struct JpegScan {
  std::uint64_t bits = 0;  // Without byte stuffing or the final padding.
  double zero_fraction = 0;
};

// Writes the image as one interleaved baseline file, and reads its scan bit by bit.
JpegScan MeasureJpegScan(const Image& image, int quality);

JpegScan MeasureRgbJpegScan(const Image& rgb, const Settings& settings);

// libjpeg's own steps for a quality.
Table JpegSteps(int quality, int plane_index);

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_LIBJPEG_H_
