#include "codec/webp/codec.h"

#include <cstring>
#include <optional>
#include <utility>

#include "codec/delivery.h"
#include "codec/webp/encoder/picture_coder.h"
#include "codec/webp/encoder/segments.h"
#include "frame/window.h"

namespace dctsim::webp {
namespace {

// Whether it can be coded where it lies.
bool IsWhole(const Picture& picture) {
  return picture.planes[1].view.stride == picture.planes[2].view.stride &&
         std::ranges::all_of(picture.planes, [](const PicturePlane& plane) {
           return plane.coded && (plane.roomy || IsAtHand(plane.view, plane.grid));
         });
}

// Of such a picture: its last column and row repeat over the grid.
PlaneView Extended(const PicturePlane& plane) {
  const PlaneView& view = plane.view;
  const PlaneView whole = {view.data, plane.grid.width, plane.grid.height, view.stride};
  for (int y = 0; y < view.height && view.width < whole.width; ++y) {
    std::fill(At(whole, view.width, y), At(whole, whole.width, y), *At(view, view.width - 1, y));
  }
  for (int y = view.height; y < whole.height; ++y) {
    std::memcpy(At(whole, 0, y), At(whole, 0, y - 1), whole.width);
  }
  return whole;
}

class WebpCodec final : public Codec {
 public:
  WebpCodec(Target target, Witness* witness) : target_(target), witness_(witness) {}

  FrameType BeginFrame(const FrameFormat& format, const Settings& /*settings*/) override {
    // With room for any grid.
    const Size most = {format.size.width / 16 + 3, format.size.height / 16 + 3};
    if (std::exchange(most_, most) != most) room_.emplace(most);
    return FrameType::kIntra;
  }

  Tiling Adopt(const Settings& settings) override {
    settings_ = settings;
    return {.macroblocks = true};
  }

  void Code(const PictureJob& job) override {
    const Picture& picture = job.picture;
    const bool in_place = job.meter == nullptr && IsWhole(picture);
    const PlaneViews planes =
        in_place ? PlaneViews{Extended(picture.planes[0]), Extended(picture.planes[1]),
                              Extended(picture.planes[2])}
                 : CopyOf(job);
    const std::array tallies =
        PictureCoder{target_, job, settings_, planes, *room_, witness_}.Code();
    if (in_place) return;
    std::array<Tally, kMaxPlanes> delivered = {};
    for (int row = 0; row < picture.macroblocks.height; ++row) {
      DeliverRow(target_, planes, picture, row, job.meter != nullptr, delivered);
    }
    for (int p = 0; p < kMaxPlanes && job.meter != nullptr; ++p) {
      delivered[p] += {.nonzero_levels = picture.planes[p].coded ? tallies[p].nonzero_levels : 0,
                       .bits = tallies[p].bits};
      job.meter->Add(p, delivered[p]);
    }
  }

  void Describe(Report& report) const override { report.quality = settings_.quality; }

 private:
  // A plane that the picture lacks is a flat grey.
  PlaneViews CopyOf(const PictureJob& job) {
    const Picture& picture = job.picture;
    const Size size = {kMacroblockSize * picture.macroblocks.width,
                       kMacroblockSize * picture.macroblocks.height};
    const YccRows rows(
        copy_.Reserve(YccRows::BytesFor(kMacroblockSize * most_.width, ChromaFormat::k420,
                                        kMacroblockSize * most_.height)),
        size.width, ChromaFormat::k420, {0, size.height});
    PlaneViews planes;
    for (int p = 0; p < kMaxPlanes; ++p) {
      const PicturePlane& plane = picture.planes[p];
      const int side = p == 0 ? kMacroblockSize : kMacroblockSize / 2;
      const PlaneView& to = planes[p] =
          rows.View(p, {0, 0, side * picture.macroblocks.width, side * picture.macroblocks.height});
      if (plane.empty()) std::memset(to.data, 128, to.stride * to.height);
      for (int y = 0; y < to.height && !plane.empty(); y += side) {
        ChooseWindowCopier(target_).read(
            plane.view,
            {{plane.grid.x, plane.grid.y + y, to.width, side}, At(to, 0, y), to.stride});
      }
    }
    return planes;
  }

  Target target_;
  Witness* witness_;
  Settings settings_;
  Size most_;  // Macroblocks.
  std::optional<Room> room_;
  RowMemory copy_;
};

}  // namespace

constinit const CodecEntry kCodec = {
    .make = [](Target target) -> std::unique_ptr<Codec> {
      return std::make_unique<WebpCodec>(target, nullptr);
    },
    // A rung for each quality.
    .ladder = {.top_rung = 100,
               .percent = [](int rung) { return 1.5 * kAcSteps[IndexFor(rung)]; },
               .apply = [](int rung, Settings& settings) { settings.quality = rung; },
               .intra_bits = [](double size) { return std::sqrt(3 / (size * std::sqrt(size))); }},
    .input = {.range = Range::kLimitedAsLibwebp, .only_420 = true},
};

std::unique_ptr<Codec> MakeWitnessedCodec(Target target, Witness& witness) {
  return std::make_unique<WebpCodec>(target, &witness);
}

}  // namespace dctsim::webp
