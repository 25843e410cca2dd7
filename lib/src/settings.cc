// The checks on settings, by their declarations.

#include "dctsim/settings.h"

#include <algorithm>

#include "checks/require.h"
#include "declarations.h"
#include "frame/block.h"

namespace dctsim {
namespace {

// `name` is the property's, and the field has underscores for its hyphens.
[[gnu::cold]] void Refuse(const char* prefix, std::string name, int value, declared::Range range) {
  std::replace(name.begin(), name.end(), '-', '_');
  RequireRange(prefix + name, value, range.min, range.max);
}

void Check(const char* name, int value, declared::Range range) {
  if (!range.Holds(value)) Refuse("", name, value, range);
}

template <declared::Enum T>
void Check(const char* name, T value) {
  constexpr auto kChoices = declared::ChoicesOf(T{});
  Check(name, static_cast<int>(value),
        {static_cast<int>(kChoices.front().value), static_cast<int>(kChoices.back().value)});
}

void Check(const char* /*name*/, BlockSize size) { Validate(size); }

void Check(const char* name, const std::optional<Table>& table) {
  if (!table) return;
  for (const int step : *table) {
    if (!declared::kTableSteps.Holds(step)) {
      Refuse("an entry of ", name, step, declared::kTableSteps);
    }
  }
}

void Check(const char* /*name*/, bool /*any*/) {}
void Check(const char* /*name*/, Planes /*any*/) {}

}  // namespace

void Validate(const Settings& settings) {
  declared::DeclareSettings([&](auto field, const declared::Description& text, auto... range) {
    if constexpr (std::is_invocable_v<decltype(field), Settings>) {
      Check(text.name, settings.*field, range...);
    }
  });
}

}  // namespace dctsim
