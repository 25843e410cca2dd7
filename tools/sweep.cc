#include <iomanip>
#include <iostream>

#include "commands.h"
#include "plot.h"
#include "run.h"

namespace dctsim::tool {
namespace {

constexpr std::array kQualities = {5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 95};

std::string Fixed(double value, int decimals) {
  return Text(std::fixed, std::setprecision(decimals), value);
}

std::string RowOf(int quality, const Figures& figures, bool still) {
  std::string row = Text(quality, ",", figures.frames(), ",", Fixed(figures.BitsPerFrame(), 0), ",",
                         still ? "" : Fixed(figures.Kbps(), 1));
  for (int field = 0; field < Figures::kRgb; ++field) row += "," + Fixed(figures.Psnr(field), 3);
  return row + "," + Fixed(figures.ZeroFraction(), 4) + "\n";
}

}  // namespace

void Sweep(const Arguments& arguments) {
  const Assignments assignments(arguments.assignments);
  for (const std::string name : {"quality", "qscale", "qp", "crf", "bitrate", "post-messages"}) {
    if (assignments.Has(name)) {
      Fail(name, " cannot be set: the sweep varies the quality and reads the messages");
    }
  }
  // A sweep stores no frames, so nothing is lost.
  Warnings unheard;
  if (arguments.input == "-") {
    Fail("a sweep reads its input again and again, which a pipe cannot give");
  }
  const Permission permission(FilesOf(arguments.input), arguments.overwrite);
  const Provisional folder = MakeFolder(arguments.output);
  const OutputFile table(arguments.output / "sweep.csv", permission);
  const OutputFile plot(arguments.output / "sweep.png", permission);

  std::string rows =
      "quality,frames,bits_per_frame,kbit_per_s,psnr,psnr_y,psnr_u,psnr_v,zero_fraction\n";
  std::vector<PlotPoint> points;
  for (std::size_t i = 0; i < kQualities.size(); ++i) {
    Input input(arguments.input, 0, unheard);
    Destination nowhere;
    Job job = {input, assignments, nowhere, unheard};
    job.assignments.Add("quality", std::to_string(kQualities[i]));
    const Figures figures = Run(job).figures;
    rows += RowOf(kQualities[i], figures, input.still());
    if (std::isfinite(figures.Psnr(0))) {
      points.push_back({kQualities[i], figures.BitsPerFrame() / 1000, figures.Psnr(0)});
    }
    std::cerr << '[' << i + 1 << '/' << kQualities.size() << "] quality " << kQualities[i] << ": "
              << Fixed(figures.BitsPerFrame(), 0) << " bits a frame, " << Fixed(figures.Psnr(0), 3)
              << " dB\n";
  }
  table.Write(rows);
  plot.Write(EncodePng(*Plot(points)));
  table.Commit();
  plot.Commit();
  if (points.empty()) Say("warning: the plot is empty, since every quality is lossless");
  std::cout << "Table: " << (arguments.output / "sweep.csv").string()
            << "\nPlot:  " << (arguments.output / "sweep.png").string() << '\n';
}

}  // namespace dctsim::tool
