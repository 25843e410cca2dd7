#include "commands.h"
#include "plot.h"

namespace dctsim::tool {

void Sweep(const Arguments& arguments) {
  constexpr std::array kQualities = {5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 95};
  for (const auto& [name, value] : arguments.assignments) {
    if (av_match_name(name.c_str(), "quality,qscale,qp,crf,bitrate,post-messages") != 0) {
      Fail(name, " cannot be set: the sweep varies the quality and reads the messages");
    }
  }
  if (arguments.input == "-") Fail("a sweep reads its input many times, which a pipe cannot give");
  Warnings unheard;  // A sweep stores no frames, so nothing is lost.
  const Permission permission = Permit(FilesOf(arguments.input), arguments.overwrite);
  const Permission anything = {.overwrite = true};
  const Provisional folder = MakeFolder(arguments.output);
  OutputFile table(arguments.output / "sweep.csv", permission);
  Output plot({arguments.output / "sweep.png", permission, unheard});

  std::string rows =
      "quality,frames,bits_per_frame,kbit_per_s,psnr,psnr_y,psnr_u,psnr_v,zero_fraction\n";
  std::vector<PlotPoint> points;
  for (int done = 0; const int quality : kQualities) {
    Input input(arguments.input, 0, unheard);
    Output nowhere({"/dev/null", anything, unheard});
    Job job = {input, nowhere, arguments.assignments, unheard};
    job.assignments.emplace_back("quality", Text(quality));
    const Figures figures = Run(job);
    const double bits = figures.BitsPerFrame();
    rows += Text(quality, ",", figures.frames(), ",", Fixed(bits, 0), ",",
                 input.still() ? "" : Fixed(figures.Kbps(), 1));
    for (int field = 0; field < Figures::kRgb; ++field) rows += "," + Fixed(figures.Psnr(field), 3);
    rows += "," + Fixed(figures.ZeroFraction(), 4) + "\n";
    if (std::isfinite(figures.Psnr(0))) points.push_back({quality, bits / 1000, figures.Psnr(0)});
    std::cerr << '[' << ++done << '/' << kQualities.size() << "] quality " << quality << ": "
              << Fixed(bits, 0) << " bits a frame, " << Fixed(figures.Psnr(0), 3) << " dB\n";
  }
  avio_printf(table.Open(), "%s", rows.c_str());
  table.Close();
  plot.WriteStill(*Plot(points));
  table.Commit();
  plot.Commit();
  if (points.empty()) Say("warning: the plot is empty, since every quality is lossless");
  std::cout << "Table: " << (arguments.output / "sweep.csv").string()
            << "\nPlot:  " << (arguments.output / "sweep.png").string() << '\n';
}

}  // namespace dctsim::tool
