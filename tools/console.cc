#include "console.h"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <iostream>

namespace dctsim::tool {
namespace {

std::atomic<int> caught_signal = 0;
bool progress_shown = false;

std::string Joined(const std::vector<std::string>& parts, const char* separator) {
  std::string text;
  for (const std::string& part : parts) text.append(text.empty() ? "" : separator).append(part);
  return text;
}

}  // namespace

void CatchSignals() {
  for (const int each : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction action = {};
    sigaction(each, nullptr, &action);
    if (each == SIGHUP && action.sa_handler == SIG_IGN) continue;  // Under nohup.
    // Without SA_RESTART, so that a write that is stuck ends too.
    action = {};
    action.sa_handler = [](int number) { caught_signal = number; };
    sigaction(each, &action, nullptr);
  }
  for (const int each : {SIGPIPE, SIGXFSZ}) std::signal(each, SIG_IGN);
}

void ThrowIfInterrupted() {
  if (caught_signal != 0) throw Interrupted{caught_signal};
}

void Say(std::string text) {
  ClearProgress();
  std::replace_if(
      text.begin(), text.end(), [](unsigned char c) { return c < ' '; }, ' ');
  std::cerr << "dctsim: " << text << '\n';
}

void ShowProgress(int frames, std::optional<double> share) {
  if (isatty(STDERR_FILENO) == 0) return;
  std::cerr << "\r\33[Kframe " << frames;
  if (share) std::cerr << ", " << static_cast<int>(100 * std::clamp(*share, 0.0, 1.0)) << '%';
  progress_shown = true;
}

void ClearProgress() {
  if (progress_shown) std::cerr << "\r\33[K";
  progress_shown = false;
}

void Warnings::Add(std::vector<std::string>& list, const std::string& what) {
  const std::scoped_lock lock(mutex_);
  if (std::find(list.begin(), list.end(), what) == list.end()) list.push_back(what);
}

void Warnings::Print() const {
  std::vector<std::string> parts = notes_;
  if (!lost_.empty()) parts.insert(parts.begin(), "not kept: " + Joined(lost_, ", "));
  if (!parts.empty()) Say("warning: " + Joined(parts, "; "));
}

}  // namespace dctsim::tool
