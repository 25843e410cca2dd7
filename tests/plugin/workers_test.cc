// The plugin's threads, and how they share a job. Also runs under ThreadSanitizer.

#include "workers.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <chrono>
#include <numeric>
#include <random>

namespace dctsim::frontend {
namespace {

using Tasks = std::vector<int>;

Tasks Sequence(int begin, int end) {
  Tasks tasks(end - begin);
  std::iota(tasks.begin(), tasks.end(), begin);
  return tasks;
}

// The tasks that each thread gets, when `next_thread` says whose turn it is.
std::vector<Tasks> TakeInTurns(int threads, int count, const std::function<int()>& next_thread) {
  Shares shares;
  shares.Deal(threads, count);
  std::vector<Tasks> taken(threads);
  while (shares.AnyLeft()) {
    const int thread = next_thread();
    taken[thread].push_back(shares.Take(thread).value());
  }
  EXPECT_EQ(shares.Take(0), std::nullopt);
  return taken;
}

TEST(Shares, KeepThreadsOfEqualSpeedToOneRangeEach) {
  int turn = 0;
  EXPECT_EQ(TakeInTurns(3, 30, [&] { return turn++ % 3; }),
            (std::vector{Sequence(0, 10), Sequence(10, 20), Sequence(20, 30)}));
}

TEST(Shares, GiveAFasterThreadTheFarEndOfASlowerOnesRange) {
  int turn = 0;
  const std::vector<Tasks> taken = TakeInTurns(2, 24, [&] { return turn++ % 3 == 2 ? 1 : 0; });
  EXPECT_EQ(taken[1], Sequence(12, 20));
  EXPECT_EQ(taken[0].size(), 16U);
}

TEST(Shares, GiveOutEachTaskOnceWhicheverThreadsTurnUp) {
  for (unsigned seed = 1; seed <= 300; ++seed) {
    std::mt19937 random(seed);
    const auto below = [&random](int limit) { return static_cast<int>(random() % limit); };
    const int threads = 1 + below(64);
    const int awake = 1 + below(threads);
    const int count = below(200);
    Tasks all;
    for (const Tasks& tasks : TakeInTurns(threads, count, [&] { return below(awake); })) {
      all.insert(all.end(), tasks.begin(), tasks.end());
    }
    std::ranges::sort(all);
    ASSERT_EQ(all, Sequence(0, count)) << "seed " << seed;
  }
}

TEST(Workers, RunEachTaskOnceWhileTheirNumberChanges) {
  Workers workers;
  for (int round = 0; round < 2000; ++round) {
    std::vector<int> runs(round % 41);
    workers.Run(1 + round / 40 % 5, static_cast<int>(runs.size()), [&](int i) {
      ++runs[i];
      if (round % 3 == 0) std::this_thread::yield();  // Lets helpers in, on any number of cores.
    });
    ASSERT_EQ(runs, std::vector<int>(runs.size(), 1)) << "round " << round;
  }
}

// Each task waits for all the others, which only as many threads as tasks can satisfy.
TEST(Workers, AllJoinAJobEvenFromSleep) {
  constexpr int kThreads = 4;
  Workers workers;
  for (int round = 0; round < 10; ++round) {
    std::mutex mutex;
    std::condition_variable arrived;
    int present = 0;
    int met = 0;
    workers.Run(kThreads, kThreads, [&](int /*task*/) {
      std::unique_lock lock(mutex);
      ++present;
      arrived.notify_all();
      if (arrived.wait_for(lock, std::chrono::seconds(30), [&] { return present == kThreads; })) {
        ++met;
      }
    });
    ASSERT_EQ(met, kThreads) << "round " << round;
    std::this_thread::sleep_for(std::chrono::milliseconds(round % 2 * 5));
  }
}

}  // namespace
}  // namespace dctsim::frontend
