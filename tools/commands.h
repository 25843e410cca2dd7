// The command line, and the three things that it can ask for. They throw what goes wrong.

#ifndef DCTSIM_TOOLS_COMMANDS_H_
#define DCTSIM_TOOLS_COMMANDS_H_

#include <vector>

#include "libav.h"

namespace dctsim::tool {

struct Arguments {
  fs::path input;
  fs::path output;  // For a sweep or a folder, a folder.
  std::vector<std::string> assignments;
  std::optional<fs::path> compare;
  bool sweep = false;
  bool overwrite = false;
  int repeat = 1;
};

// Empty if all that was asked for is the help or the version, which is then printed.
std::optional<Arguments> ParseArguments(int argc, char** argv);

void Degrade(const Arguments& arguments);
void Sweep(const Arguments& arguments);
// Returns whether every file could be done.
bool DegradeFolder(const Arguments& arguments);

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_COMMANDS_H_
