// The dctsim command. docs/command.md describes it.

#include <gst/gst.h>
#include <gst/pbutils/pbutils.h>

#include <csignal>
#include <exception>

#include "commands.h"
#include "console.h"
#include "dctsim/simulator.h"
#include "elements.h"

int main(int argc, char** argv) {
  namespace tool = dctsim::tool;
  try {
    gst_init(nullptr, nullptr);
    gst_pb_utils_init();
    GST_ELEMENT_REGISTER(dctsim, nullptr);
    GST_ELEMENT_REGISTER(dctsimrgb, nullptr);
    const dctsim::Simulator check_of_the_environment;
    tool::CatchSignals();
    if (const auto arguments = tool::ParseArguments(argc, argv)) {
      (arguments->sweep ? tool::Sweep : tool::Degrade)(*arguments);
    }
    return 0;
  } catch (const tool::Interrupted& interrupted) {
    tool::Say("interrupted");
    // Dying of the signal tells a shell to leave its loop too.
    std::signal(interrupted.signal, SIG_DFL);
    std::raise(interrupted.signal);
  } catch (const std::exception& error) {
    tool::Say(error.what());
  }
  return 1;
}
