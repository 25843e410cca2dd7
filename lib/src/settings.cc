// The checks on settings.

#include "dctsim/settings.h"

#include <limits>

#include "checks/require.h"
#include "frame/block.h"

namespace dctsim {
namespace {

void ValidateTable(std::string_view what, const std::optional<Table>& table) {
  if (!table) return;
  for (const int step : *table) RequireRange(what, step, 1, 255);
}

}  // namespace

void Validate(const Settings& settings) {
  RequireRange("quality", settings.quality, 0, 100);
  RequireRange("chroma_quality", settings.chroma_quality, -1, 100);
  RequireEnumerator("mode", settings.mode, Mode::kH264);
  RequireEnumerator("transform", settings.transform, Transform::kReference);
  Validate(settings.block_size);
  RequireRange("coefficients", settings.coefficients, 0, 1024);
  ValidateTable("an entry of luma_table", settings.luma_table);
  ValidateTable("an entry of chroma_table", settings.chroma_table);
  RequireRange("grid_x", settings.grid_x, 0, 31);
  RequireRange("grid_y", settings.grid_y, 0, 31);
  RequireEnumerator("field_mode", settings.field_mode, FieldMode::kField);
  RequireRange("qscale", settings.qscale, 0, 31);
  RequireRange("gop_size", settings.gop_size, 1, 600);
  RequireRange("bitrate", settings.bitrate, 0, std::numeric_limits<int>::max());
  RequireRange("qp", settings.qp, -1, 51);
  RequireRange("crf", settings.crf, -1, 51);
  RequireRange("subsampling", static_cast<int>(settings.subsampling),
               static_cast<int>(ChromaFormat::k420), static_cast<int>(ChromaFormat::k444));
}

}  // namespace dctsim
