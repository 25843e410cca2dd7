// The two things that the command does. They throw what goes wrong.

#ifndef DCTSIM_TOOLS_COMMANDS_H_
#define DCTSIM_TOOLS_COMMANDS_H_

#include "arguments.h"

namespace dctsim::tool {

void Degrade(const Arguments& arguments);
void Sweep(const Arguments& arguments);

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_COMMANDS_H_
