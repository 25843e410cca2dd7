#include "codec/h264/encoder/picture_coder.h"

#include <span>

#include "codec/h264/encoder/row_coder.h"
#include "codec/h264/standard/deblock.h"

namespace dctsim::h264 {

Totals PictureCoder::Code() const {
  const PictureHeader& header = plan.header;
  const std::ptrdiff_t width = header.macroblocks.width;
  if (witness != nullptr) witness->BeginPicture(header);
  SliceState slice(header.qp);
  const auto code = [&](Rows stripe, Totals& totals) {
    ChooseRowCoder(target)(*this, stripe, totals);
  };
  const auto filter = [&](Rows rows) {
    for (Record& record : std::span(records + rows.begin * width, rows.count() * width)) {
      measuring ? slice.Add(type, record) : slice.Pass(record);
    }
    if (header.deblock) ChooseDeblocker(target)(header, records, reconstruction, rows);
  };
  Totals totals = CodeRows(1, std::cref(code), std::cref(filter));
  totals.planes[0].bits += slice.bits();
  return totals;
}

}  // namespace dctsim::h264
