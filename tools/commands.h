// The three things that the command line can ask for, and the run over an input that each is made
// of. They throw what goes wrong.

#ifndef DCTSIM_TOOLS_COMMANDS_H_
#define DCTSIM_TOOLS_COMMANDS_H_

#include "assignments.h"
#include "figures.h"
#include "input/input.h"
#include "output/output.h"

namespace dctsim::tool {

struct Arguments {
  fs::path input;
  fs::path output;  // For a sweep or a folder, a folder.
  Assignments assignments;
  std::optional<fs::path> compare;
  bool overwrite = false;
  int repeat = 1;
};

void Degrade(const Arguments& arguments);
void Sweep(const Arguments& arguments);
// Returns whether every file could be done.
bool DegradeFolder(const Arguments& arguments);

struct Job {
  Input& input;
  Output& output;
  Assignments assignments;
  Warnings& warnings;
  bool progress = true;
  int repeat = 1;
  Output* comparison = nullptr;  // For before and after, at the tenth frame or else the last.
};

// Writes all, and commits nothing. The figures are those of the first video track.
Figures Run(Job job);

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_COMMANDS_H_
