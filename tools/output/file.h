// Files that appear whole or not at all, whatever ends the run.

#ifndef DCTSIM_TOOLS_OUTPUT_FILE_H_
#define DCTSIM_TOOLS_OUTPUT_FILE_H_

#include <sys/stat.h>

#include <list>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include "libav.h"

namespace dctsim::tool {

// Call it before any thread starts. Ctrl-C and its like then remove all that is provisional, and
// end the program, whatever it is waiting for.
void CatchSignals();

// A file or an empty folder that is removed in the end, if it is still there.
class Provisional {
 public:
  explicit Provisional(const std::function<fs::path()>& make);
  Provisional(const Provisional&) = delete;
  Provisional& operator=(const Provisional&) = delete;
  ~Provisional();

  const fs::path& path() const { return *entry_; }

 private:
  std::list<fs::path>::iterator entry_;
};

// Makes a folder. If it was not there, it stays only if something is put into it.
Provisional MakeFolder(const fs::path& path);

// What may be replaced: never an input, by any name.
class Permission {
 public:
  Permission(const std::vector<fs::path>& inputs, bool overwrite);

  bool overwrite() const { return overwrite_; }
  bool IsInput(const fs::path& path) const;

 private:
  std::set<std::pair<dev_t, ino_t>> inputs_;
  bool overwrite_;
};

class OutputFile {
 public:
  // Throws if it cannot be written. "-" is standard output.
  OutputFile(fs::path name, const Permission& permission);

  // Runs `write`, and puts the file's name to any error in it.
  void Guard(const std::function<void()>& write) const;
  // One or the other, once. What Open gives is for Close.
  void Write(std::string_view bytes) const;
  IoPtr Open() const;
  static void Close(IoPtr io);

  // Gives the file its name.
  void Commit() const;

 private:
  fs::path name_;
  fs::path final_;  // With links followed.
  bool overwrite_;
  std::optional<Provisional> temporary_;  // Beside it. A pipe or a device is written to directly.
};

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_OUTPUT_FILE_H_
