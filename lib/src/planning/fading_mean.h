// A mean in which each value counts `retention` times as much as the next.

#ifndef DCTSIM_SRC_PLANNING_FADING_MEAN_H_
#define DCTSIM_SRC_PLANNING_FADING_MEAN_H_

namespace dctsim {

class FadingMean {
 public:
  explicit FadingMean(double retention) : retention_(retention) {}

  void Add(double value) {
    sum_ = retention_ * sum_ + value;
    weight_ = retention_ * weight_ + 1;
  }
  void Clear() { sum_ = weight_ = 0; }

  bool empty() const { return weight_ == 0; }
  double value() const { return sum_ / weight_; }

 private:
  double retention_;
  double sum_ = 0;
  double weight_ = 0;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_PLANNING_FADING_MEAN_H_
