#include "output_file.h"

#include <fcntl.h>
#include <glib.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <stdexcept>
#include <utility>

#include "console.h"

namespace dctsim::tool {
namespace {

namespace fs = std::filesystem;

}  // namespace

bool AreOneFile(const fs::path& a, const fs::path& b) {
  std::error_code error;
  if (fs::equivalent(a, b, error)) return true;
  const fs::path first = fs::weakly_canonical(fs::absolute(a), error);
  return !error && first == fs::weakly_canonical(fs::absolute(b), error);
}

OutputFile::OutputFile(const fs::path& path, const fs::path& input, Existing existing)
    : name_(path) {
  if (AreOneFile(path, input)) Fail("it is the input");
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (fs::is_directory(status)) Fail("it is a folder");
  if (fs::exists(status) && existing == Existing::kRefuse) {
    Fail("it exists; add --overwrite to replace it");
  }

  if (fs::exists(status) && !fs::is_regular_file(status)) {
    descriptor_ = open(path.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    final_ = fs::weakly_canonical(fs::absolute(path), error);
    if (error) Fail(error.message());
    std::string pattern = final_.parent_path() / ".dctsim-XXXXXX";
    descriptor_ = g_mkstemp_full(pattern.data(), O_WRONLY | O_CLOEXEC, 0666);
    if (descriptor_ >= 0) temporary_ = pattern;
  }
  if (descriptor_ < 0) Fail(g_strerror(errno));
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::Write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor_, bytes.data(), bytes.size());
    if (count < 0) Fail(g_strerror(errno));
    bytes.remove_prefix(count);
  }
}

void OutputFile::Commit() {
  ThrowIfInterrupted();
  if (close(std::exchange(descriptor_, -1)) != 0) Fail(g_strerror(errno));
  if (!temporary_.empty() && std::rename(temporary_.c_str(), final_.c_str()) != 0) {
    Fail(g_strerror(errno));
  }
  temporary_.clear();
}

void OutputFile::Fail(const std::string& cause) const {
  throw std::runtime_error("cannot write " + name_.string() + ": " + cause);
}

}  // namespace dctsim::tool
