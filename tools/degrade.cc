#include <cstdio>

#include "commands.h"
#include "run.h"

namespace dctsim::tool {
namespace {

void PrintSummary(std::FILE* to, const Figures& figures, bool still) {
  std::fprintf(to, "%d frame%s, %sPSNR %.2f dB, ", figures.frames(),
               figures.frames() == 1 ? "" : "s", figures.rgb() ? "RGB " : "",
               figures.Psnr(figures.rgb() ? Figures::kRgb : 0));
  if (still) {
    std::fprintf(to, "%.0f bits a frame\n", figures.BitsPerFrame());
  } else {
    std::fprintf(to, "%.1f kbit/s\n", figures.Kbps());
  }
}

}  // namespace

void Degrade(const Arguments& arguments) {
  const Assignments assignments(arguments.assignments);
  const fs::path& output = arguments.output;
  if (output != "-" && !HasExtension(output, "mkv,mp4,y4m,png")) {
    Fail("unknown extension \"", output.extension().string(),
         "\": OUTPUT is lossless, and must be .mkv, .mp4, .y4m or .png");
  }
  if (arguments.compare && !HasExtension(*arguments.compare, "png")) {
    Fail("unknown extension: --compare writes a .png");
  }
  if (arguments.compare && fs::weakly_canonical(fs::absolute(*arguments.compare)) ==
                               fs::weakly_canonical(fs::absolute(output))) {
    Fail("OUTPUT and --compare are the same file");
  }

  Warnings warnings;
  const Permission permission(FilesOf(arguments.input), arguments.overwrite);
  const std::unique_ptr<Destination> destination =
      (HasExtension(output, "png") ? MakePngs : MakeMuxer)({output, permission, 0, warnings, true});
  std::optional<OutputFile> comparison;
  if (arguments.compare) comparison.emplace(*arguments.compare, permission);
  Input input(arguments.input, 0, warnings);
  const Outcome outcome =
      Run({input, assignments, *destination, warnings, arguments.repeat, comparison.has_value()});
  if (comparison) comparison->Write(EncodePng(*outcome.comparison));
  destination->Commit();
  if (comparison) comparison->Commit();
  warnings.Print();
  PrintSummary(output == "-" ? stderr : stdout, outcome.figures,
               input.still() || !destination->capacity().many_frames);
}

}  // namespace dctsim::tool
