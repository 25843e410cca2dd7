// PROPERTY=VALUE arguments. The elements themselves say which there are, and what they take.

#ifndef DCTSIM_TOOLS_ASSIGNMENTS_H_
#define DCTSIM_TOOLS_ASSIGNMENTS_H_

#include <gst/gst.h>

#include <memory>
#include <vector>

#include "console.h"

namespace dctsim::tool {

using ElementPtr = std::shared_ptr<GstElement>;  // It has a bus of its own.
// Names and values, in the order in which they are set.
using Assignments = std::vector<std::pair<std::string, std::string>>;

// Throws, naming the first that is wrong.
Assignments ParseAssignments(const std::vector<std::string>& words);
ElementPtr MakeElement(bool rgb, const Assignments& assignments, Warnings& warnings);

// Takes the leading zeros off numbers, which parsers would read as octal.
std::string Decimal(const std::string& text);
// Of an element's error or warning.
std::string TextOf(GstMessage* message);
// For the help text.
std::string DescribeProperties();

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_ASSIGNMENTS_H_
