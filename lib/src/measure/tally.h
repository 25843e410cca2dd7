// Running totals. They are integers, so they do not depend on how the work was shared out.

#ifndef DCTSIM_SRC_MEASURE_TALLY_H_
#define DCTSIM_SRC_MEASURE_TALLY_H_

#include <cstdint>

#include "measure/code_lengths.h"

namespace dctsim {

// A stretch of DC levels, each coded as its difference from the one before. The cost of the first
// is left open until the stretch is appended to another.
class DcChain {
 public:
  DcChain() = default;
  DcChain(int first, int last, std::uint64_t bits)
      : empty_(false), first_(first), last_(last), bits_(bits) {}

  void Append(const DcChain& next, const CodeLengths& lengths) {
    if (next.empty_) return;
    if (empty_) {
      *this = next;
    } else {
      bits_ += next.bits_ + lengths.Dc(next.first_ - last_);
      last_ = next.last_;
    }
  }

  // As a whole scan, which starts from a level of zero.
  std::uint64_t Bits(const CodeLengths& lengths) const {
    return empty_ ? 0 : bits_ + lengths.Dc(first_);
  }

 private:
  bool empty_ = true;
  int first_ = 0;
  int last_ = 0;
  std::uint64_t bits_ = 0;
};

struct Tally {
  std::uint64_t squared_error = 0;
  std::uint64_t levels = 0;
  std::uint64_t nonzero_levels = 0;
  std::uint64_t bits = 0;

  void operator+=(const Tally& other) {
    squared_error += other.squared_error;
    levels += other.levels;
    nonzero_levels += other.nonzero_levels;
    bits += other.bits;
  }
};

// One band of one plane. The tally's bits leave out the DC chain's.
struct BandTally {
  Tally tally;
  DcChain dc;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_MEASURE_TALLY_H_
