// What the command says on the terminal.

#ifndef DCTSIM_TOOLS_CONSOLE_H_
#define DCTSIM_TOOLS_CONSOLE_H_

#include <sstream>
#include <stdexcept>
#include <vector>

namespace dctsim::tool {

std::string Text(const auto&... parts) {
  std::ostringstream text;
  (text << ... << parts);
  return text.str();
}

[[noreturn]] void Fail(const auto&... parts) { throw std::runtime_error(Text(parts...)); }

// One line on the standard error stream, after the command's name.
void Say(std::string text);

// Rewrites one line a few times a second, if that stream is a terminal.
void ShowProgress(const std::string& text);
void ClearProgress();

// What could not be kept, and what else went amiss.
class Warnings {
 public:
  void Lose(const auto&... what) { Add(lost_, Text(what...)); }
  void Note(const auto&... what) { Add(notes_, Text(what...)); }

  // In one line, if there is anything.
  void Print(const std::string& prefix = "") const;

 private:
  static void Add(std::vector<std::string>& list, const std::string& what);

  std::vector<std::string> lost_;
  std::vector<std::string> notes_;
};

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_CONSOLE_H_
