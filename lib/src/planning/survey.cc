#include "planning/survey.h"

#include <algorithm>
#include <cstring>
#include <optional>

#include "frame/window.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "planning/survey.cc"
#include <hwy/foreach_target.h>

#include "motion/whole_search-inl.h"
#include "planning/inter_costs-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {
namespace {

// A sweep could match a macroblock anywhere if it deviates less than this.
constexpr int kLeastDetail = 4 * kMacroblockSize * kMacroblockSize;
// Enough that flat areas keep the vectors around them.
constexpr int kBitWeight = 4;

// Of a macroblock's luma, in 16ths.
int MeanOf(const std::uint8_t* samples, std::ptrdiff_t stride) {
  auto sums = hn::SumsOf8(hn::Zero(kPartBytes));
  Repeat<kMacroblockSize, true>([&](int y) DCTSIM_LAMBDA {
    sums += hn::SumsOf8(hn::LoadU(kPartBytes, samples + y * stride));
  });
  return (Total(sums) + 8) / 16;
}

class Surveyor {
 public:
  explicit Surveyor(const PlaneView& reference)
      : reference_(reference),
        sweeps_left_(std::clamp(reference.width / 256 * reference.height / 200, 2, 8)) {}

  void Search(Point index, const std::uint8_t* source, int mean, MotionVector earlier) {
    WholeSearch search(source, reference_, index, earlier, kBitWeight);
    search.Guess(earlier, last_, swept_);
    search.Walk();
    const int deviation = search.deviation();
    const auto matched = [&] { return 2 * search.cost() < deviation; };
    if (!matched() && deviation > kLeastDetail && sweeps_left_ > 0) {
      --sweeps_left_;
      Sweep(search);
      if (matched()) swept_ = search.vector();
    }
    if (matched()) last_ = search.vector();
    probes_[count_++] = {index, mean, matched() ? std::optional(last_) : std::nullopt};
  }

  // A search can make up for a fade by sliding along a gradient. So a block without a clear match
  // is taken to move with the rest.
  MotionVector VectorOf(std::size_t probe) const {
    return probes_[probe].vector.value_or(survey_.common_vector);
  }

  Survey Conclude(bool weights) {
    survey_.common_vector = {Median(&MotionVector::x), Median(&MotionVector::y)};
    if (!weights) return survey_;
    std::array<MeanPair, kMaxProbes> pairs;
    std::size_t count = 0;
    for (std::size_t i = 0; i < count_; ++i) {
      const Probed& probed = probes_[i];
      const MotionVector vector = VectorOf(i);
      const Rect area = {kMacroblockSize * probed.index.x + vector.x / 4,
                         kMacroblockSize * probed.index.y + vector.y / 4, kMacroblockSize,
                         kMacroblockSize};
      if (IsAtHand(reference_, area)) {
        pairs[count++] = {probed.mean, MeanOf(At(reference_, area.x, area.y), reference_.stride)};
      }
    }
    survey_.weight = FitWeight(std::span(pairs).first(count));
    return survey_;
  }

 private:
  struct Probed {
    Point index;
    int mean;
    std::optional<MotionVector> vector;  // If it matched.
  };

  int Median(int MotionVector::*component) const {
    std::array<int, kMaxProbes> values = {};
    int count = 0;
    for (const Probed& probed : std::span(probes_).first(count_)) {
      if (probed.vector) values[count++] = *probed.vector.*component;
    }
    std::nth_element(values.begin(), values.begin() + count / 2, values.begin() + count);
    return values[count / 2];
  }

  // Tries a coarse grid, wider than high as most fast motion is.
  static HWY_NOINLINE void Sweep(WholeSearch& search) {
    search.Sweep({16, 12}, 4);
    search.Walk();
  }

  const PlaneView& reference_;
  int sweeps_left_;
  MotionVector last_;   // The last vector that matched.
  MotionVector swept_;  // The last that a sweep found.
  Survey survey_;
  std::size_t count_ = 0;
  std::array<Probed, kMaxProbes> probes_;
};

class Lattice {
 public:
  // From the middle on, since at the edges a pan brings in what has no match.
  explicit Lattice(Size macroblocks) {
    const Line columns(macroblocks.width);
    const Line rows(macroblocks.height);
    for (int row = 0; row < rows.count; ++row) {
      for (int column = 0; column < columns.count; ++column) {
        points_[count_++] = {columns.places[column], rows.places[row]};
      }
    }
  }

  int count() const { return count_; }
  Point operator[](int i) const { return points_[i]; }

 private:
  struct Line {
    explicit Line(int macroblocks) : count(std::min(DivideUp(macroblocks, 3), kLattice)) {
      for (int i = 0; i < count; ++i) {
        places[i] = (2 * ((i + count / 2) % count) + 1) * macroblocks / (2 * count);
      }
    }

    int count;
    std::array<int, kLattice> places = {};
  };

  int count_ = 0;
  std::array<Point, kMaxProbes> points_;
};

Rect AreaOf(const PicturePlane& luma, Point index) {
  return {luma.grid.x + kMacroblockSize * index.x, luma.grid.y + kMacroblockSize * index.y,
          kMacroblockSize, kMacroblockSize};
}

Survey SurveyLattice(Target target, const Picture& picture, const PlaneView* reference,
                     const VectorBefore& vector_before, bool weights, ProbedLuma& probed) {
  const WindowCopier copier = ChooseWindowCopier(target);
  const Lattice lattice(picture.macroblocks);
  const PicturePlane& luma = picture.planes[0];
  std::array<Probe, kMaxProbes> sources;
  std::array<int, kMaxProbes> means;
  for (int i = 0; i < lattice.count(); ++i) {
    Probe staging;
    const Window window = copier.Open(luma.view, AreaOf(luma, lattice[i]), staging.data());
    Repeat<kMacroblockSize, true>([&](int y) DCTSIM_LAMBDA {
      std::memcpy(&sources[i][y * kMacroblockSize], window.data + y * window.stride,
                  kMacroblockSize);
    });
    means[i] = MeanOf(sources[i].data(), kMacroblockSize);
  }
  Survey survey;
  if (reference != nullptr) {
    Surveyor surveyor(*reference);
    for (int i = 0; i < lattice.count(); ++i) {
      surveyor.Search(lattice[i], sources[i].data(), means[i], vector_before(lattice[i]));
    }
    survey = surveyor.Conclude(weights);
    for (int i = 0; i < lattice.count(); ++i) {
      ProbeCosts& costs = survey.costs[i];
      costs = InterCosts(copier, luma, AreaOf(luma, lattice[i]), surveyor.VectorOf(i),
                         probed.samples[i], survey.weight);
      // Where frames have just given way to fields, one parity has no probes yet.
      const int mean_before = probed.intra_costs[i] > 0 ? probed.means[i] : means[i];
      costs.shift = std::abs(means[i] - mean_before);
      survey.means[i] = {means[i], mean_before};
      costs.intra_before = std::max(probed.intra_costs[i], kLeastIntraCost);
      costs.inter_before = std::min(costs.inter_before, costs.intra_before);
    }
  }
  survey.count = lattice.count();
  for (int i = 0; i < lattice.count(); ++i) {
    probed.samples[i] = sources[i];
    probed.means[i] = means[i];
    probed.intra_costs[i] = survey.costs[i].intra =
        CoarseBlock(sources[i].data(), kMacroblockSize).IntraCost() + kLeastIntraCost;
  }
  return survey;
}

double SurveyInterior(Target target, const Picture& picture) {
  const WindowCopier copier = ChooseWindowCopier(target);
  const PicturePlane& luma = picture.planes[0];
  const Rect interior = InteriorOf(picture.macroblocks);
  std::int64_t sum = 0;
  for (int y = interior.y; y < interior.y + interior.height; ++y) {
    for (int x = interior.x; x < interior.x + interior.width; ++x) {
      Probe staging;
      const Window window = copier.Open(luma.view, AreaOf(luma, {x, y}), staging.data());
      sum += CoarseBlock(window.data, window.stride).PlainIntraCost() + kLeastIntraCost;
    }
  }
  return static_cast<double>(sum) / (interior.width * interior.height);
}

}  // namespace
}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim {

HWY_EXPORT(SurveyLattice);
HWY_EXPORT(SurveyInterior);

Survey SurveyPicture(Target target, const Picture& picture, const PlaneView* reference,
                     const VectorBefore& vector_before, bool weights, ProbedLuma& probed) {
  return target.Select(HWY_DISPATCH_TABLE(SurveyLattice))(target, picture, reference, vector_before,
                                                          weights, probed);
}

double MeanPlainCost(Target target, const Picture& picture) {
  return target.Select(HWY_DISPATCH_TABLE(SurveyInterior))(target, picture);
}

}  // namespace dctsim
#endif
