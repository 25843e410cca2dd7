#include <CLI/CLI.hpp>

#include "assignments.h"
#include "commands.h"

namespace dctsim::tool {

std::optional<Arguments> ParseArguments(int argc, char** argv) {
  Arguments arguments;
  std::string input;
  std::string output;
  std::string compare;
  CLI::App app(
      "Gives a video or an image the damage of JPEG, WebP, MPEG, H.264 or HEVC\ncompression, and "
      "stores the result losslessly.\n",
      "dctsim");
  app.set_version_flag("--version", "dctsim " DCTSIM_VERSION);
  app.add_option("INPUT", input, "A video, an image, frames/%03d.png, a folder, or - for a pipe")
      ->required()
      ->type_name("");
  app.add_option("OUTPUT", output,
                 "A .mkv, .mp4, .y4m or .png file, frames/%03d.png, or - for Y4M;\nwith a folder "
                 "or --sweep, a folder")
      ->required()
      ->type_name("");
  app.add_option("PROPERTY", arguments.assignments, "As PROPERTY=VALUE; see below")
      ->type_name("")
      ->allow_extra_args();
  CLI::Option* const sweep =
      app.add_flag("--sweep", arguments.sweep, "Measure size and PSNR at eleven qualities");
  app.add_option("--compare", compare, "Also write the tenth frame, before and after")
      ->type_name("PICTURE.png")
      ->excludes(sweep);
  app.add_option("--repeat", arguments.repeat, "Show a still for N frames, at 25 a second")
      ->type_name("N")
      ->transform(Decimal)
      ->check(CLI::Range(1, 1000000).description(""))
      ->excludes(sweep);
  app.add_flag("--overwrite", arguments.overwrite, "Replace files that exist");
  app.footer(DescribeProperties);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& done) {
    app.exit(done);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    Fail(error.what(), "; see dctsim --help");
  }
  arguments.input = input;
  arguments.output = output;
  if (app.count("--compare") > 0) arguments.compare = compare;
  return arguments;
}

}  // namespace dctsim::tool
