// Other programs, and files for them. Failures throw.

#ifndef DCTSIM_TESTS_SUPPORT_SHELL_H_
#define DCTSIM_TESTS_SUPPORT_SHELL_H_

#include <filesystem>
#include <string>

namespace dctsim::test {

// Runs a shell command, and returns its standard output.
std::string Shell(const std::string& command);

class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  std::string PathOf(const std::string& name) const { return path_ / name; }

 private:
  std::filesystem::path path_;
};

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_SHELL_H_
