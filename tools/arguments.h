// The command line.

#ifndef DCTSIM_TOOLS_ARGUMENTS_H_
#define DCTSIM_TOOLS_ARGUMENTS_H_

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "output_file.h"

namespace dctsim::tool {

struct Arguments {
  std::filesystem::path input;
  std::filesystem::path output;  // For a sweep, a folder.
  std::vector<std::string> assignments;
  std::optional<std::filesystem::path> compare;
  bool sweep = false;
  Existing existing = Existing::kRefuse;
  int repeat = 1;
};

// Empty if all that was asked for is the help or the version, which is then printed. Throws for a
// line that it cannot read.
std::optional<Arguments> ParseArguments(int argc, char** argv);

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_ARGUMENTS_H_
