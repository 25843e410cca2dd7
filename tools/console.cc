#include "console.h"

#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <iostream>
#include <mutex>
#include <utility>

namespace dctsim::tool {
namespace {

std::recursive_mutex mutex;
bool progress_shown = false;
std::chrono::steady_clock::time_point next_progress;

std::string Joined(const std::vector<std::string>& parts, const char* separator) {
  std::string text;
  for (const std::string& part : parts) text.append(text.empty() ? "" : separator).append(part);
  return text;
}

}  // namespace

void Say(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](unsigned char c) { return c < ' '; }, ' ');
  const std::scoped_lock lock(mutex);
  ClearProgress();
  std::cerr << "dctsim: " << text << '\n';
}

void ShowProgress(const std::string& text) {
  const std::scoped_lock lock(mutex);
  const auto now = std::chrono::steady_clock::now();
  if ((progress_shown && now < next_progress) || isatty(STDERR_FILENO) == 0) return;
  next_progress = now + std::chrono::milliseconds(100);
  std::cerr << "\r\33[K" << text;
  progress_shown = true;
}

void ClearProgress() {
  const std::scoped_lock lock(mutex);
  if (std::exchange(progress_shown, false)) std::cerr << "\r\33[K";
}

void Warnings::Add(std::vector<std::string>& list, const std::string& what) {
  if (std::find(list.begin(), list.end(), what) == list.end()) list.push_back(what);
}

void Warnings::Print(const std::string& prefix) const {
  std::vector<std::string> parts = notes_;
  if (!lost_.empty()) parts.insert(parts.begin(), "not kept: " + Joined(lost_, ", "));
  if (!parts.empty()) Say("warning: " + prefix + Joined(parts, "; "));
}

}  // namespace dctsim::tool
