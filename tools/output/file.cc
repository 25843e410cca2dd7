#include "output/file.h"

#include <fcntl.h>
#include <glib.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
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

void CheckCall(int result) { Check(result < 0 ? AVERROR(errno) : 0); }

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

Provisional::Provisional(const std::function<fs::path()>& make) {
  const std::scoped_lock lock(registry_mutex);
  entry_ = provisional.insert(provisional.begin(), make());
}

Provisional::~Provisional() {
  const std::scoped_lock lock(registry_mutex);
  std::remove(entry_->c_str());
  provisional.erase(entry_);
}

Provisional MakeFolder(const fs::path& path) {
  return Provisional([&] {
    std::error_code error;
    const bool made = fs::create_directories(path, error);
    if (!error) return made ? path : fs::path();
    Fail("cannot make the folder ", path.string(), ": ", error.message());
  });
}

Permission::Permission(const std::vector<fs::path>& inputs, bool overwrite)
    : overwrite_(overwrite) {
  for (const fs::path& path : inputs) {
    if (struct stat file = {}; stat(path.c_str(), &file) == 0) {
      inputs_.emplace(file.st_dev, file.st_ino);
    }
  }
}

bool Permission::IsInput(const fs::path& path) const {
  struct stat file = {};
  return stat(path.c_str(), &file) == 0 && S_ISREG(file.st_mode) &&
         inputs_.contains({file.st_dev, file.st_ino});
}

OutputFile::OutputFile(fs::path name, const Permission& permission)
    : name_(std::move(name)), overwrite_(permission.overwrite()) {
  Guard([&] {
    if (permission.IsInput(name_ == "-" ? "/dev/stdout" : name_)) Fail("it is the input");
    if (name_ == "-" && isatty(STDOUT_FILENO) != 0) Fail("it is a terminal");
    if (name_ == "-") return;
    const fs::file_status status = fs::status(name_);
    if (fs::is_directory(status)) Fail("it is a folder");
    if (fs::exists(status) && !overwrite_) Check(AVERROR(EEXIST));
    if (fs::exists(status) && !fs::is_regular_file(status)) return;
    final_ = fs::weakly_canonical(fs::absolute(name_));
    temporary_.emplace([&] {
      std::string pattern = final_.parent_path() / ".dctsim-XXXXXX";
      const int descriptor =
          g_mkstemp_full(pattern.data(), O_WRONLY, fs::exists(status) ? 0600 : 0666);
      CheckCall(descriptor);
      close(descriptor);
      return fs::path(pattern);
    });
  });
}

void OutputFile::Guard(const std::function<void()>& write) const try {
  write();
} catch (const std::exception& error) {
  std::string cause = error.what();
  if (name_ == "-" && cause == ErrorText(AVERROR(EPIPE))) DieOf(SIGPIPE);
  if (cause == ErrorText(AVERROR(EEXIST))) cause = "it exists; add --overwrite to replace it";
  Fail("cannot write ", name_.string(), ": ", cause);
}

IoPtr OutputFile::Open() const {
  const std::string url = name_ == "-" ? "pipe:1" : UrlOf(temporary_ ? temporary_->path() : name_);
  AVIOContext* io = nullptr;
  Check(avio_open(&io, url.c_str(), AVIO_FLAG_WRITE));
  return IoPtr(io);
}

void OutputFile::Close(IoPtr io) {
  avio_flush(io.get());
  Check(io->error);
  Check(avio_close(io.release()));
}

void OutputFile::Write(std::string_view bytes) const {
  Guard([&] {
    IoPtr io = Open();
    avio_write(io.get(), reinterpret_cast<const unsigned char*>(bytes.data()),
               static_cast<int>(bytes.size()));
    Close(std::move(io));
  });
}

void OutputFile::Commit() const {
  if (!temporary_) return;
  const char* const from = temporary_->path().c_str();
  Guard([&] {
    if (struct stat old = {}; overwrite_ && stat(final_.c_str(), &old) == 0) {
      // Only root can give a file away, but others may keep its group.
      std::ignore = chown(from, geteuid() == 0 ? old.st_uid : geteuid(), old.st_gid);
      CheckCall(chmod(from, old.st_mode & 0777));
    }
    // A link cannot replace a file. Where there are no links, a check has to do.
    if (!overwrite_ && link(from, final_.c_str()) == 0) return;
    if (!overwrite_ && fs::exists(final_)) Check(AVERROR(EEXIST));
    CheckCall(std::rename(from, final_.c_str()));
  });
}

}  // namespace dctsim::tool
