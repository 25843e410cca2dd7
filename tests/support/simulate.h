// Images and clips through a new Simulator.

#ifndef DCTSIM_TESTS_SUPPORT_SIMULATE_H_
#define DCTSIM_TESTS_SUPPORT_SIMULATE_H_

#include <string>
#include <vector>

#include "dctsim/simulator.h"
#include "support/image.h"

namespace dctsim::test {

Image Simulate(Image image, const Settings& settings, Scan scan = Scan::kProgressive);
Clip Simulate(Clip clip, const Settings& settings, std::vector<Report>* reports = nullptr);

// The measurements of each frame, in a form that GoogleTest can compare and print.
std::vector<double> FiguresOf(const std::vector<Report>& reports);

std::string Describe(const Settings& settings);

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_SIMULATE_H_
