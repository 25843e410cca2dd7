#include <algorithm>
#include <cctype>
#include <cstdio>
#include <stdexcept>

#include "commands.h"
#include "run.h"

namespace dctsim::tool {
namespace {

std::string ExtensionOf(const std::filesystem::path& path) {
  const std::string name = path.filename();
  std::string extension = name.substr(std::min(name.rfind('.'), name.size()));
  std::transform(extension.begin(), extension.end(), extension.begin(),
                 [](unsigned char c) { return std::tolower(c); });
  return extension;
}

void PrintSummary(const Figures& figures, bool still) {
  std::printf("%d frame%s, %sPSNR %.2f dB, ", figures.frames(), figures.frames() == 1 ? "" : "s",
              figures.rgb() ? "RGB " : "", figures.Psnr(figures.rgb() ? Figures::kRgb : 0));
  if (still || !figures.Kbps()) {
    std::printf("%.0f bits a frame\n", figures.BitsPerFrame());
  } else {
    std::printf("%.1f kbit/s\n", *figures.Kbps());
  }
}

}  // namespace

void Degrade(const Arguments& arguments) {
  const Assignments assignments(arguments.assignments);
  const std::string extension = ExtensionOf(arguments.output);
  if (extension != ".mkv" && extension != ".y4m" && extension != ".png") {
    throw std::runtime_error("unknown extension \"" + extension +
                             "\": OUTPUT is lossless, and must be .mkv, .y4m or .png");
  }
  if (arguments.compare && ExtensionOf(*arguments.compare) != ".png") {
    throw std::runtime_error("unknown extension: --compare writes a .png");
  }
  if (arguments.compare && AreOneFile(*arguments.compare, arguments.output)) {
    throw std::runtime_error("OUTPUT and --compare are the same file");
  }

  Warnings warnings;
  const Input input(arguments.input, warnings);
  OutputFile output(arguments.output, input.path, arguments.existing);
  std::optional<OutputFile> comparison;
  if (arguments.compare) comparison.emplace(*arguments.compare, input.path, arguments.existing);
  const std::unique_ptr<Destination> destination =
      extension == ".mkv"   ? MakeMatroska(output)
      : extension == ".y4m" ? MakeY4m(output, warnings)
                            : MakePng(output, input.image ? &*input.image : nullptr, warnings);

  const Outcome outcome =
      Run({input, assignments, *destination, warnings, arguments.repeat, comparison.has_value()});
  if (comparison) comparison->Write(EncodePng(*outcome.comparison));
  output.Commit();
  if (comparison) comparison->Commit();
  warnings.Print();
  PrintSummary(outcome.figures, input.still || extension == ".png");
}

}  // namespace dctsim::tool
