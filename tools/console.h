// What the command says on the terminal, and how it is stopped from there.

#ifndef DCTSIM_TOOLS_CONSOLE_H_
#define DCTSIM_TOOLS_CONSOLE_H_

#include <mutex>
#include <optional>
#include <string>
#include <vector>

namespace dctsim::tool {

// Thrown after Ctrl-C or a request to terminate, so that unfinished files are removed on the way
// out.
struct Interrupted {
  int signal;
};

// Also turns a broken pipe and a file over its size limit from signals into errors.
void CatchSignals();
void ThrowIfInterrupted();

// One line on the standard error stream, after the command's name.
void Say(std::string text);

// Rewrites one line, if that stream is a terminal.
void ShowProgress(int frames, std::optional<double> share);
void ClearProgress();

// Collects, from any thread, what could not be kept and what else went amiss.
class Warnings {
 public:
  void Lose(const std::string& what) { Add(lost_, what); }
  void Note(const std::string& what) { Add(notes_, what); }

  // In one line, if there is anything.
  void Print() const;

 private:
  void Add(std::vector<std::string>& list, const std::string& what);

  std::mutex mutex_;
  std::vector<std::string> lost_;
  std::vector<std::string> notes_;
};

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_CONSOLE_H_
