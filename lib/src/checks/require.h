// The library's one way to refuse an argument: std::invalid_argument, naming the cause.

#ifndef DCTSIM_SRC_CHECKS_REQUIRE_H_
#define DCTSIM_SRC_CHECKS_REQUIRE_H_

#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace dctsim {

// Nothing is allocated unless the check fails, so these can run on every frame.
inline void RequireRange(std::string_view what, std::int64_t value, std::int64_t low,
                         std::int64_t high) {
  if (value >= low && value <= high) return;
  const std::string allowed = low == high
                                  ? std::to_string(low)
                                  : "from " + std::to_string(low) + " to " + std::to_string(high);
  throw std::invalid_argument(std::string(what) + " is " + std::to_string(value) +
                              ", but must be " + allowed);
}

template <class In, class Out>
void RequireLengths(int length, std::span<In> input, std::span<Out> output) {
  RequireRange("the input's length", std::ssize(input), length, length);
  RequireRange("the output's length", std::ssize(output), length, length);
}

template <class Enum>
void RequireEnumerator(std::string_view what, Enum value, Enum last) {
  RequireRange(what, static_cast<int>(value), 0, static_cast<int>(last));
}

}  // namespace dctsim

#endif  // DCTSIM_SRC_CHECKS_REQUIRE_H_
