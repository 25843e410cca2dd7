// Frames of floats to 8-bit samples and back, a row at a time.

#ifndef DCTSIM_PYTHON_FLOATS_H_
#define DCTSIM_PYTHON_FLOATS_H_

#include <cstdint>
#include <vector>

#include "arrays.h"
#include "dctsim/frame.h"

namespace dctsim::python {

// sample = round((value - low) * factor), and value = sample / factor + low. The arithmetic is in
// float32 for float16, and otherwise in the array's own type.
struct Scale {
  double low = 0;
  double factor = 0;
};

// The 8-bit twin of one frame at a time. Arrays have the axes frame, row, column and channel, and
// hold float16, float32 or float64.
class FloatStage {
 public:
  FloatStage(const Array& frames, Scale scale);

  // Returns false if the frame has a NaN, or is plainly on another scale. Lesser overshoots clip.
  bool Load(const Array& frames, std::ptrdiff_t frame);
  void Store(const Array& frames, std::ptrdiff_t frame);

  PlaneView plane(int channel);

 private:
  // Calls convert(values, their step in items, samples, their step, count) for each row.
  template <class T, class Convert>
  void ForEachRow(const Array& frames, std::ptrdiff_t frame, const Convert& convert);

  Scale scale_;
  int height_;
  int width_;
  int channels_;
  bool packed_;  // Whether a pixel's samples are neighbours, as in the array that it was made for.
  std::vector<std::uint8_t> samples_;
};

}  // namespace dctsim::python

#endif  // DCTSIM_PYTHON_FLOATS_H_
