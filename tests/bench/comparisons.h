// Registers benchmarks together with their peers, and prints the ratios once all have run.

#ifndef DCTSIM_TESTS_BENCH_COMPARISONS_H_
#define DCTSIM_TESTS_BENCH_COMPARISONS_H_

#include <benchmark/benchmark.h>

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace dctsim::bench {

enum class Relation { kNone, kTimesAsFast, kTimesTheCost };

// A counter for a case that times its peer right beside each repetition. The median of those ratios
// shows a difference of one percent, where the fastest repetitions of the same work are five apart.
inline constexpr const char* kCostInTurns = "cost in turns";

struct Row {
  std::string name;
  Relation relation = Relation::kNone;
  std::string peer = {};
  double peer_scale = 1;  // For a peer with another number of pixels.
};

class Comparisons : public benchmark::BenchmarkReporter {
 public:
  benchmark::internal::Benchmark* Add(const Row& row,
                                      const std::function<void(benchmark::State&)>& run);

  bool ReportContext(const Context& context) override;
  void ReportRuns(const std::vector<Run>& runs) override;
  // Prints a Markdown table of each case's fastest repetition, and its ratio. Whatever else
  // the machine does can only add time.
  void Finalize() override;

 private:
  std::vector<Row> rows_;
  std::map<std::string, std::vector<double>> milliseconds_;
  std::map<std::string, std::vector<double>> costs_in_turns_;
};

}  // namespace dctsim::bench

#endif  // DCTSIM_TESTS_BENCH_COMPARISONS_H_
