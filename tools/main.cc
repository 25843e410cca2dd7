// The dctsim command's line of arguments. docs/command.md describes it.

#include <CLI/CLI.hpp>

#include "commands.h"
#include "dctsim/simulator.h"
#include "elements.h"

int main(int argc, char** argv) try {
  using namespace dctsim::tool;
  // It needs no plugin but its own.
  g_setenv("GST_REGISTRY_DISABLE", "yes", TRUE);
  CatchSignals();
  gst_init(nullptr, nullptr);
  GST_ELEMENT_REGISTER(dctsim, nullptr);
  GST_ELEMENT_REGISTER(dctsimrgb, nullptr);
  const dctsim::Simulator check_of_the_environment;

  Arguments arguments;
  std::vector<std::string> words;
  bool sweeps = false;
  CLI::App app(
      "Gives a video or an image the damage of JPEG, WebP, MPEG, H.264 or HEVC\ncompression, and "
      "stores the result losslessly.\n",
      "dctsim");
  app.set_version_flag("--version", "dctsim " DCTSIM_VERSION);
  const auto add = [&](const char* name, auto& value, const char* kind, const char* help) {
    return app.add_option(name, value, help)->type_name(kind)->required(name[0] != '-');
  };
  add("INPUT", arguments.input, "",
      "A video, an image, frames/%03d.png, a folder, or - for a pipe");
  add("OUTPUT", arguments.output, "",
      "A .mkv, .mp4, .y4m or .png file, frames/%03d.png, or - for Y4M;\nwith a folder or --sweep, "
      "a folder");
  app.add_option("PROPERTY", words, "As PROPERTY=VALUE; see below")->type_name("");
  auto* const sweep = app.add_flag("--sweep", sweeps, "Measure size and PSNR at eleven qualities");
  add("--compare", arguments.compare, "PICTURE.png", "Also write the tenth frame, before and after")
      ->excludes(sweep);
  add("--repeat", arguments.repeat, "N", "Show a still for N frames, at 25 a second")
      ->transform(Decimal)
      ->check(CLI::Range(1, 1000000).description(""))
      ->excludes(sweep);
  app.add_flag("--overwrite", arguments.overwrite, "Replace files that exist");
  app.footer(DescribeProperties);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) return app.exit(error);  // The help, or the version.
    Fail(error.what(), "; see dctsim --help");
  }
  arguments.assignments = ParseAssignments(words);

  if (std::error_code error; !sweeps && is_directory(arguments.input, error)) {
    return DegradeFolder(arguments) ? 0 : 1;
  }
  (sweeps ? Sweep : Degrade)(arguments);
  return 0;
} catch (const std::exception& error) {
  dctsim::tool::Say(error.what());
  return 1;
}
