// PROPERTY=VALUE arguments. The elements themselves say which there are, and what they take.

#ifndef DCTSIM_TOOLS_ASSIGNMENTS_H_
#define DCTSIM_TOOLS_ASSIGNMENTS_H_

#include <gst/gst.h>

#include <memory>

#include "console.h"

namespace dctsim::tool {

// It has a bus of its own.
using ElementPtr = std::shared_ptr<GstElement>;

class Assignments {
 public:
  // Throws, naming the first that is wrong.
  explicit Assignments(const std::vector<std::string>& words);

  bool Has(const std::string& name) const;
  void Add(const std::string& name, const std::string& value) { pairs_.emplace_back(name, value); }
  ElementPtr MakeElement(bool rgb, Warnings& warnings) const;

 private:
  std::vector<std::pair<std::string, std::string>> pairs_;
};

// Takes the leading zeros off numbers, which parsers would read as octal.
std::string Decimal(const std::string& text);

// Of an element's error or warning.
std::string TextOf(GstMessage* message);

// For the help text.
std::string DescribeProperties();

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_ASSIGNMENTS_H_
