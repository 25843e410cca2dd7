// What the command says on the standard error stream, from any thread.

#ifndef DCTSIM_TOOLS_CONSOLE_H_
#define DCTSIM_TOOLS_CONSOLE_H_

#include <glib.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <iomanip>
#include <iostream>
#include <set>
#include <sstream>

namespace dctsim::tool {

std::string Text(const auto&... parts) { return (std::ostringstream() << ... << parts).str(); }

inline std::string Fixed(double value, int decimals) {
  return Text(std::fixed, std::setprecision(decimals), value);
}

[[noreturn]] void Fail(const auto&... parts) { throw std::runtime_error(Text(parts...)); }

// When the line of progress was last written, in tenths of a second. Zero while there is none.
inline std::atomic<gint64> progress_time = 0;

// Only on a terminal.
inline void ShowProgress(const std::string& text) {
  const gint64 now = g_get_monotonic_time() / 100'000;
  if (isatty(STDERR_FILENO) && progress_time.exchange(now) != now) std::cerr << "\r\33[K" + text;
}

inline void ReplaceProgress(const std::string& text) {
  std::cerr << (progress_time.exchange(0) != 0 ? "\r\33[K" : "") + text;
}

// One line, after the command's name.
inline void Say(std::string text) {
  std::ranges::replace_if(text, iscntrl, ' ', [](unsigned char c) { return c; });
  ReplaceProgress("dctsim: " + text + "\n");
}

// What could not be kept, and what else went amiss. Each is said once, and all in one line.
class Warnings {
 public:
  void Lose(const auto&... what) { Add(lost_, lost_.empty() ? "; not kept: " : ", ", what...); }
  void Note(const auto&... what) { Add(notes_, "; ", what...); }

  void Print(const std::string& prefix = "") const {
    if (!seen_.empty()) Say("warning: " + prefix + (lost_ + notes_).substr(2));
  }

 private:
  void Add(std::string& list, const char* separator, const auto&... what) {
    if (seen_.insert(Text(what...)).second) list += Text(separator, what...);
  }

  std::set<std::string> seen_;
  std::string lost_;
  std::string notes_;
};

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_CONSOLE_H_
