// Damages a generated frame at three qualities, and prints what each costs.
//
//   c++ -std=c++20 degrade.cc $(pkg-config --cflags --libs dctsim)

#include <dctsim/simulator.h>

#include <iostream>
#include <vector>

int main() {
  constexpr int kWidth = 320;
  constexpr int kHeight = 240;
  std::vector<std::uint8_t> original;
  for (int y = 0; y < kHeight; ++y) {
    for (int x = 0; x < kWidth; ++x) original.push_back((x * x + y * y) / 640);
  }

  dctsim::Simulator simulator;
  for (const int quality : {10, 50, 90}) {
    std::vector<std::uint8_t> samples = original;
    dctsim::FrameView frame = {.chroma = dctsim::ChromaFormat::kGray};
    frame.planes[0] = {
        .data = samples.data(), .width = kWidth, .height = kHeight, .stride = kWidth};

    const dctsim::Report report = simulator.Process(frame, {.quality = quality, .measure = true});
    std::cout << "quality " << quality << ": " << report.measurement->bits << " bits, "
              << report.measurement->psnr << " dB\n";
  }
}
