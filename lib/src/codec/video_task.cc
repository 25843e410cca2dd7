#include "codec/video_task.h"

#include <mutex>

#include "codec/delivery.h"

namespace dctsim {

Totals VideoTask::CodeRows(int height, const std::function<void(Rows stripe, Totals& totals)>& code,
                           const std::function<void(Rows stripe)>& filter) const {
  const int rows = DivideUp(picture.macroblocks.height, height);
  Totals totals;
  std::mutex mutex;
  wavefront.Begin(rows, threads.Help(picture, Effort::kHeavy));
  threads.Run(picture, Effort::kHeavy, rows, [&](int /*task*/) {
    if (!wavefront.Join()) return;
    Totals own;
    while (const std::optional<Rows> taken = wavefront.TakeStripe()) {
      const Rows stripe = *taken;
      code(stripe, own);
      wavefront.AwaitRowAbove(stripe, Wavefront::kFinished);
      filter(stripe);
      wavefront.Reach(stripe, Wavefront::kFinished);

      // The filter of the next stripe will still change this one's last row.
      const int end = stripe.end == rows ? picture.macroblocks.height : height * (stripe.end - 1);
      for (int row = height * std::max(stripe.begin - 1, 0); row < end; ++row) {
        if (settings.gop_size > 1) DrawBorder(reconstruction, row);
        if (delivering) DeliverRow(target, reconstruction, picture, row, measuring, own.planes);
      }
    }
    const std::scoped_lock lock(mutex);
    totals += own;
  });
  for (int p = 0; p < kMaxPlanes; ++p) {
    if (!picture.planes[p].coded) totals.planes[p].nonzero_levels = 0;
  }
  return totals;
}

}  // namespace dctsim
