#include "bench/comparisons.h"

#include <algorithm>
#include <iomanip>

namespace dctsim::bench {

benchmark::internal::Benchmark* Comparisons::Add(
    const Row& row, const std::function<void(benchmark::State&)>& run) {
  rows_.push_back(row);
  return benchmark::RegisterBenchmark(row.name.c_str(), run)->Unit(benchmark::kMillisecond);
}

bool Comparisons::ReportContext(const Context& context) {
  PrintBasicContext(&GetOutputStream(), context);
  return true;
}

void Comparisons::ReportRuns(const std::vector<Run>& runs) {
  for (const Run& run : runs) {
    if (run.run_type != Run::RT_Iteration || run.error_occurred) continue;
    milliseconds_[run.run_name.function_name].push_back(run.GetAdjustedRealTime());
    if (const auto cost = run.counters.find(kCostInTurns); cost != run.counters.end()) {
      costs_in_turns_[run.run_name.function_name].push_back(cost->second);
    }
  }
}

void Comparisons::Finalize() {
  std::ostream& out = GetOutputStream();
  out << "\n| case | ms | ratio |\n|---|--:|---|\n" << std::setprecision(3);
  for (const Row& row : rows_) {
    if (!milliseconds_.contains(row.name)) continue;
    const double time = std::ranges::min(milliseconds_[row.name]);
    out << "| " << row.name << " | " << time << " | ";
    if (std::vector<double>& costs = costs_in_turns_[row.name]; !costs.empty()) {
      std::ranges::sort(costs);
      out << costs[costs.size() / 2] << "× the cost of " << row.peer;
    } else if (milliseconds_.contains(row.peer)) {
      const double peer = std::ranges::min(milliseconds_[row.peer]) * row.peer_scale;
      if (row.relation == Relation::kTimesAsFast) {
        out << peer / time << "× as fast as " << row.peer;
      } else {
        out << time / peer << "× the cost" << (row.peer_scale != 1 ? " per pixel" : "") << " of "
            << row.peer;
      }
    }
    out << " |\n";
  }
}

}  // namespace dctsim::bench
