// Files that appear whole or not at all, whatever ends the run.

#ifndef DCTSIM_TOOLS_OUTPUT_FILE_H_
#define DCTSIM_TOOLS_OUTPUT_FILE_H_

#include <sys/stat.h>

#include "libav.h"

namespace dctsim::tool {

// Call it before any thread starts. Ctrl-C and its like then remove all that is provisional, and
// end the program, whatever it is waiting for.
void CatchSignals();

// A file or an empty folder that is removed in the end, if it is still there.
using Provisional = std::shared_ptr<const fs::path>;
// Makes a folder. If it was not there, it stays only if something is put into it.
Provisional MakeFolder(const fs::path& path);

// What may be replaced: never an input, by any name.
struct Permission {
  bool overwrite;
  std::set<std::pair<dev_t, ino_t>> inputs = {};
};
Permission Permit(const std::vector<fs::path>& inputs, bool overwrite);

// Each error that it throws has the file's name.
class OutputFile {
 public:
  // "-" is standard output.
  OutputFile(fs::path name, const Permission& permission);

  AVIOContext* Open();
  void Close();
  // Gives the file its name.
  void Commit() const;

  [[noreturn]] void Refuse(const std::string& cause) const;
  // Refuses for one of FFmpeg's error codes.
  void Expect(int result) const;

 private:
  fs::path name_;
  fs::path final_;  // With links followed.
  bool overwrite_;
  Provisional temporary_;  // Beside it. A pipe or a device is written to directly.
  IoPtr io_;
};

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_OUTPUT_FILE_H_
