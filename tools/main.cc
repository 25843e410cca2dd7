// The dctsim command. docs/command.md describes it.

#include <exception>

#include "commands.h"
#include "console.h"
#include "dctsim/simulator.h"
#include "elements.h"
#include "output/file.h"

int main(int argc, char** argv) try {
  namespace tool = dctsim::tool;
  // It needs no plugin but its own.
  g_setenv("GST_REGISTRY_DISABLE", "yes", TRUE);
  tool::CatchSignals();
  gst_init(nullptr, nullptr);
  GST_ELEMENT_REGISTER(dctsim, nullptr);
  GST_ELEMENT_REGISTER(dctsimrgb, nullptr);
  const dctsim::Simulator check_of_the_environment;
  const auto arguments = tool::ParseArguments(argc, argv);
  if (!arguments) return 0;
  if (std::error_code error; !arguments->sweep && is_directory(arguments->input, error)) {
    return tool::DegradeFolder(*arguments) ? 0 : 1;
  }
  (arguments->sweep ? tool::Sweep : tool::Degrade)(*arguments);
  return 0;
} catch (const std::exception& error) {
  dctsim::tool::Say(error.what());
  return 1;
}
