// A file that appears whole or not at all.

#ifndef DCTSIM_TOOLS_OUTPUT_FILE_H_
#define DCTSIM_TOOLS_OUTPUT_FILE_H_

#include <filesystem>
#include <string_view>

namespace dctsim::tool {

enum class Existing { kRefuse, kOverwrite };

// Whether two paths lead to one file, or will.
bool AreOneFile(const std::filesystem::path& a, const std::filesystem::path& b);

class OutputFile {
 public:
  // Throws if `path` is the input by any name, or cannot be written.
  OutputFile(const std::filesystem::path& path, const std::filesystem::path& input,
             Existing existing);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  int descriptor() const { return descriptor_; }
  void Write(std::string_view bytes) const;

  // Gives the file its name.
  void Commit();

  // Throws the cause, with the file's name.
  [[noreturn]] void Fail(const std::string& cause) const;

 private:
  std::filesystem::path name_;
  std::filesystem::path final_;  // With links followed.
  std::filesystem::path
      temporary_;  // Beside it. Empty for a pipe or a device, which is written to directly.
  int descriptor_ = -1;
};

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_OUTPUT_FILE_H_
