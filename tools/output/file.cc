#include "output/file.h"

#include <fcntl.h>

#include <csignal>
#include <list>
#include <mutex>
#include <thread>

namespace dctsim::tool {
namespace {

std::mutex registry_mutex;
std::list<fs::path> provisional;  // The latest first.

// Dying of the signal tells a shell to leave its loop too.
[[noreturn]] void DieOf(int number) {
  registry_mutex.lock();
  for (const fs::path& path : provisional) std::remove(path.c_str());
  std::signal(number, SIG_DFL);
  sigset_t none = {};
  pthread_sigmask(SIG_SETMASK, &none, nullptr);
  std::raise(number);
  std::_Exit(1);
}

Provisional MakeProvisional(const std::function<fs::path()>& make) {
  const std::scoped_lock lock(registry_mutex);
  const auto entry = provisional.insert(provisional.begin(), make());
  return {&*entry, [entry](const fs::path* path) {
            const std::scoped_lock lock(registry_mutex);
            std::remove(path->c_str());
            provisional.erase(entry);
          }};
}

}  // namespace

void CatchSignals() {
  for (const int each : {SIGPIPE, SIGXFSZ}) std::signal(each, SIG_IGN);
  sigset_t signals = {};
  for (const int each : {SIGINT, SIGTERM}) sigaddset(&signals, each);
  struct sigaction hangup = {};
  sigaction(SIGHUP, nullptr, &hangup);
  if (hangup.sa_handler != SIG_IGN) sigaddset(&signals, SIGHUP);  // Not under nohup.
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::thread([signals] {
    int number = 0;
    sigwait(&signals, &number);
    Say("interrupted");
    DieOf(number);
  }).detach();
}

Provisional MakeFolder(const fs::path& path) {
  return MakeProvisional([&] {
    std::error_code error;
    const bool made = fs::create_directories(path, error);
    if (!error) return made ? path : fs::path();
    Fail("cannot make the folder ", path.string(), ": ", error.message());
  });
}

Permission Permit(const std::vector<fs::path>& inputs, bool overwrite) {
  Permission permission = {overwrite};
  for (struct stat file = {}; const fs::path& path : inputs) {
    if (stat(path.c_str(), &file) == 0) permission.inputs.emplace(file.st_dev, file.st_ino);
  }
  return permission;
}

OutputFile::OutputFile(fs::path name, const Permission& permission)
    : name_(std::move(name)), overwrite_(permission.overwrite) {
  struct stat old = {};
  const bool exists = stat(name_ == "-" ? "/dev/stdout" : name_.c_str(), &old) == 0;
  const bool regular = S_ISREG(old.st_mode);
  if (regular && permission.inputs.contains({old.st_dev, old.st_ino})) Refuse("it is the input");
  if (name_ == "-" && isatty(STDOUT_FILENO) != 0) Refuse("it is a terminal");
  if (name_ == "-") return;
  if (S_ISDIR(old.st_mode)) Refuse("it is a folder");
  if (exists && !overwrite_) Expect(AVERROR(EEXIST));
  if (exists && !regular) return;
  if (!exists && errno != ENOENT) Expect(AVERROR(errno));
  final_ = fs::weakly_canonical(fs::absolute(name_));
  temporary_ = MakeProvisional([&] {
    std::string pattern = final_.parent_path() / ".dctsim-XXXXXX";
    const int descriptor = g_mkstemp_full(pattern.data(), O_WRONLY, exists ? 0600 : 0666);
    if (descriptor < 0) Expect(AVERROR(errno));
    close(descriptor);
    return pattern;
  });
}

AVIOContext* OutputFile::Open() {
  const std::string url = name_ == "-" ? "pipe:1" : UrlOf(temporary_ ? *temporary_ : name_);
  AVIOContext* io = nullptr;
  // It is empty. And ext4 makes a file that was truncated wait for the disk when it is closed.
  AVDictionary* options = nullptr;
  av_dict_set(&options, "truncate", "0", 0);
  const int result = avio_open2(&io, url.c_str(), AVIO_FLAG_WRITE, nullptr, &options);
  av_dict_free(&options);
  Expect(result);
  io_.reset(io);
  return io;
}

void OutputFile::Close() {
  avio_flush(io_.get());
  Expect(io_->error);
  Expect(avio_close(io_.release()));
}

void OutputFile::Commit() const {
  if (temporary_ == nullptr) return;
  const char* const from = temporary_->c_str();
  if (struct stat old = {}; overwrite_ && stat(final_.c_str(), &old) == 0) {
    // Only root can give a file away, but others may keep its group.
    std::ignore = chown(from, geteuid() == 0 ? old.st_uid : geteuid(), old.st_gid);
    if (chmod(from, old.st_mode & 0777) != 0) Expect(AVERROR(errno));
  }
  // A link cannot replace a file. Where there are no links, a check has to do.
  if (!overwrite_ && link(from, final_.c_str()) == 0) return;
  if (!overwrite_ && access(final_.c_str(), F_OK) == 0) Expect(AVERROR(EEXIST));
  if (std::rename(from, final_.c_str()) != 0) Expect(AVERROR(errno));
}

void OutputFile::Refuse(const std::string& cause) const {
  Fail("cannot write ", name_.string(), ": ", cause);
}

void OutputFile::Expect(int result) const {
  if (result == AVERROR(EPIPE) && name_ == "-") DieOf(SIGPIPE);
  if (result == AVERROR(EEXIST)) Refuse("it exists; add --overwrite to replace it");
  if (result < 0) Refuse(ErrorText(result));
}

}  // namespace dctsim::tool
