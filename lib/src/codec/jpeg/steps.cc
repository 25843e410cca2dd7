#include "codec/jpeg/steps.h"

#include "dctsim/transform.h"

namespace dctsim::jpeg {
namespace {

// ITU-T T.81, table K.1.
constexpr Table kLumaTable = {
    16, 11, 10, 16, 24,  40,  51,  61,   //
    12, 12, 14, 19, 26,  58,  60,  55,   //
    14, 13, 16, 24, 40,  57,  69,  56,   //
    14, 17, 22, 29, 51,  87,  80,  62,   //
    18, 22, 37, 56, 68,  109, 103, 77,   //
    24, 35, 55, 64, 81,  104, 113, 92,   //
    49, 64, 78, 87, 103, 121, 120, 101,  //
    72, 92, 95, 98, 112, 100, 103, 99,
};

// ITU-T T.81, table K.2.
constexpr Table kChromaTable = {
    17, 18, 24, 47, 99, 99, 99, 99,  //
    18, 21, 26, 66, 99, 99, 99, 99,  //
    24, 26, 56, 99, 99, 99, 99, 99,  //
    47, 66, 99, 99, 99, 99, 99, 99,  //
    99, 99, 99, 99, 99, 99, 99, 99,  //
    99, 99, 99, 99, 99, 99, 99, 99,  //
    99, 99, 99, 99, 99, 99, 99, 99,  //
    99, 99, 99, 99, 99, 99, 99, 99,
};

}  // namespace

// Baseline JPEG holds steps to 1..255.
StepTable MakeSteps(const Settings& settings, Component component) {
  const Table& standard = component == Component::kLuma ? kLumaTable : kChromaTable;
  Table table = BaseTable(settings, component, settings.mode == Mode::kJpeg ? standard : kFlat);
  const int percent =
      PercentOf(HasOwnQuality(settings, component) ? settings.chroma_quality : settings.quality);
  for (int& step : table) step = std::clamp((step * percent + 50) / 100, 1, 255) << kFractionBits;
  return SpreadSteps(table, static_cast<int>(settings.block_size), settings.coefficients);
}

}  // namespace dctsim::jpeg
