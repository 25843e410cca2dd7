#include "codec/jpeg/codec.h"

#include "codec/band_coder.h"
#include "codec/jpeg/bits.h"
#include "codec/jpeg/kernels.h"
#include "codec/jpeg/steps.h"

namespace dctsim::jpeg {
namespace {

class JpegCodec final : public Codec {
 public:
  explicit JpegCodec(Target target) : target_(target) {}

  FrameType BeginFrame(const FrameFormat& /*format*/, const Settings& /*settings*/) override {
    return FrameType::kIntra;
  }

  Tiling Adopt(const Settings& settings) override {
    settings_ = settings;
    kernel_ = ChooseKernel(target_, settings);
    const int n = kernel_.shape.block;
    FillStepSet(MakeSteps(settings, Component::kLuma), n, BlockKind::kIntra, kernel_.make_divider,
                luma_.intra);
    FillStepSet(MakeSteps(settings, Component::kChroma), n, BlockKind::kIntra, kernel_.make_divider,
                chroma_.intra);
    return {.block = n};
  }

  void Code(const PictureJob& job) override {
    const BandCoder coder = {target_, kernel_, job.meter};
    if (job.meter != nullptr) job.meter->BeginPicture(job.picture);
    // A band has all its planes on one thread, since U and V may share bytes.
    job.ForEachBand(EffortOf(settings_, job.type), [&](const Picture& picture, int band) {
      coder.Code(picture, 0, band, luma_, {kLumaCodes, LumaBlocksInMcu(picture.chroma)});
      if (coder.CodeChromaAsOne(picture, band, chroma_)) return;
      for (const int plane : {1, 2}) {
        coder.Code(picture, plane, band, chroma_, {kChromaCodes, {1, 1}});
      }
    });
    if (job.meter == nullptr) return;
    job.meter->EndPicture(kLumaCodes, kChromaCodes);
    if (settings_.block_size == BlockSize::k8) job.meter->AddBits(FillerBits(job.picture));
  }

  void Describe(Report& report) const override { report.quality = settings_.quality; }

 private:
  Target target_;
  Settings settings_;
  Kernel kernel_;
  Quantization luma_;
  Quantization chroma_;
};

}  // namespace

constinit const CodecEntry kCodec = {
    .make = [](Target target) -> std::unique_ptr<Codec> {
      return std::make_unique<JpegCodec>(target);
    },
    .steps =
        [](const Settings& settings, Component component) {
          return RealSteps(MakeSteps(settings, component), static_cast<int>(settings.block_size));
        },
    // A rung for each quality from 1. Steps stop shrinking at 1, some 2% of the tables' mean.
    .ladder = {.top_rung = 99,
               .percent = [](int rung) { return PercentOf(rung + 1) + 2.0; },
               .apply = [](int rung, Settings& settings) { settings.quality = rung + 1; }},
    .input = {.range = Range::kFull, .band_by_band = true},
};

}  // namespace dctsim::jpeg
