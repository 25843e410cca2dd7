// MPEG-2 against FFmpeg's encoder and decoder, and against what the standard says of prediction.

#include <cstdio>

#include "support/expect.h"
#include "support/ffmpeg.h"
#include "support/media.h"
#include "support/patterns.h"
#include "support/scenes.h"
#include "support/simulate.h"
#include "support/variants.h"

namespace dctsim::test {
namespace {

Settings Mpeg2(int qscale, int gop_size = 12) {
  return {.mode = Mode::kMpeg2, .qscale = qscale, .gop_size = gop_size};
}

// Returns the PSNR between the two outputs. Prints the figures in docs/accuracy.md.
double ExpectCloseToFfmpeg(const Clip& clip, int qscale, int gop_size, double tolerance) {
  SCOPED_TRACE(testing::Message() << "qscale " << qscale);
  const RoundTrip theirs = FfmpegMpeg2(clip, qscale, gop_size);
  Settings settings = Mpeg2(qscale, gop_size);
  settings.measure = true;
  std::vector<Report> reports;
  const Clip ours = Simulate(clip, settings, &reports);

  std::printf("gop %d, qscale %d: PSNR less FFmpeg's", gop_size, qscale);
  for (int p = 0; p < 3; ++p) {
    const double difference = Psnr(ours, clip, p) - Psnr(theirs.decoded, clip, p);
    std::printf(" %+.2f", difference);
    EXPECT_NEAR(difference, 0, tolerance) << "plane " << p;
  }
  double share = 0;
  for (const Report& report : reports) {
    share += static_cast<double>(report.measurement->bits) / static_cast<double>(theirs.bits);
  }
  EXPECT_NEAR(share, 1, 0.2);
  const double mutual = Psnr(ours, theirs.decoded);
  std::printf("; between the outputs %.1f; bits %+.0f%%\n", mutual, 100 * (share - 1));
  return mutual;
}

TEST(Mpeg2, IntraFramesMatchFfmpegInQualityAndSize) {
  const Clip clip = RealClip(12);
  for (const int qscale : {2, 8, 31}) EXPECT_GT(ExpectCloseToFfmpeg(clip, qscale, 1, 0.2), 48);
}

TEST(Mpeg2, PredictedFramesMatchFfmpegInQualityAndSize) {
  const Clip clip = RealClip(48);
  for (const int qscale : {4, 16}) ExpectCloseToFfmpeg(clip, qscale, 12, 0.75);
}

// Prints the range in docs/accuracy.md. The limits guard against a regression; they are no promise.
TEST(Mpeg2, StaysNearFfmpegOnManyKindsOfContent) {
  for (const Scene scene : kAllScenes) {
    const Clip clip = Film(scene, 640, 352, 48);
    for (const auto& [qscale, gop_size] : {std::pair{4, 12}, {31, 48}}) {
      const RoundTrip theirs = FfmpegMpeg2(clip, qscale, gop_size);
      std::vector<Report> reports;
      const Clip ours = Simulate(
          clip, {.mode = Mode::kMpeg2, .qscale = qscale, .gop_size = gop_size, .measure = true},
          &reports);
      const double difference = Psnr(ours, clip, 0) - Psnr(theirs.decoded, clip, 0);
      double share = 0;
      for (const Report& report : reports) {
        share += static_cast<double>(report.measurement->bits) / static_cast<double>(theirs.bits);
      }
      std::printf("mpeg2 | %s | qscale %d | %+.2f dB | %+.0f%%\n", NameOf(scene).c_str(), qscale,
                  difference, 100 * (share - 1));
      EXPECT_NEAR(difference, 0, 1.25) << NameOf(scene);
      EXPECT_NEAR(share, 1, 0.5) << NameOf(scene);
    }
  }
}

TEST(Mpeg2, DamageTravelsWithAPan) {
  const Image photo = Photo(800, 500);
  Clip clip;
  for (int frame = 0; frame < 7; ++frame) {
    clip.push_back(Crop(photo, 6 * frame, 2 * frame, 640, 368));
  }
  const auto carried = [&](int gop_size) {
    const Clip coded = Simulate(clip, Mpeg2(16, gop_size));
    return Psnr(Crop(coded[6], 0, 0, 560, 320), Crop(coded[5], 6, 2, 560, 320), 0);
  };
  // Fresh damage in each frame differs from the last by about as much as from the source. Damage
  // that travels leaves a small part of that.
  EXPECT_GT(carried(12), carried(1) + 10);
}

// ISO/IEC 13818-2, 7.6.4, with a vector in half samples.
Plane Displace(const Plane& plane, int dx, int dy) {
  Plane result = plane;
  const Plane from = Crop(plane, dx >> 1, dy >> 1, plane.width + 1, plane.height + 1);
  for (int y = 0; y < plane.height; ++y) {
    for (int x = 0; x < plane.width; ++x) {
      const int right = x + (dx & 1);
      const int below = y + (dy & 1);
      result.at(x, y) = static_cast<std::uint8_t>(
          (from.at(x, y) + from.at(right, y) + from.at(x, below) + from.at(right, below) + 2) / 4);
    }
  }
  return result;
}

// A frame that is exactly a prediction has no residual, so it must come out as it went in.
TEST(Mpeg2, PredictionFollowsTheStandardAtEveryHalfSample) {
  ForEachTarget([&] {
    for (const ChromaFormat chroma : kChromaFormats) {
      Image first = Generate(Pattern::kNoise, 160, 96, chroma);
      // Blurred twice, noise gives the search a slope to follow.
      first.planes[0] = Displace(Displace(first.planes[0], 1, 1), 1, 1);
      const Image reference = Simulate(first, Mpeg2(2));
      for (const auto& [dx, dy] : {std::pair{1, 0}, {0, -1}, {-1, 1}, {-3, 2}, {2, 3}, {-2, 0}}) {
        Image second = reference;
        for (int p = 0; p < second.plane_count(); ++p) {
          second.planes[p] = Displace(reference.planes[p], dx / (1 << second.ShiftX(p)),
                                      dy / (1 << second.ShiftY(p)));
        }
        const Image coded = Simulate(Clip{first, second}, Mpeg2(2))[1];
        ASSERT_SAME(Crop(coded, 16, 16, 128, 64), Crop(second, 16, 16, 128, 64))
            << "vector " << dx << ',' << dy;
      }
    }
  });
}

TEST(Mpeg2, AStillSceneSettlesUntilTheNextIntraFrame) {
  for (const int qscale : {1, 3, 16, 31}) {
    const Clip coded = Simulate(Clip(13, Photo(640, 360)), Mpeg2(qscale));
    for (int frame = 3; frame < 12; ++frame) EXPECT_SAME(coded[frame], coded[2]) << qscale;
    EXPECT_SAME(coded[12], coded[0]) << qscale;
  }
}

TEST(Mpeg2, ASettledSceneStillFollowsItsSourceAndItsSettings) {
  const Image still = Photo(64, 64);
  for (int p = 0; p < 3; ++p) {
    Clip clip(6, still);
    clip[5].planes[p].at(9, 1) ^= 0x80;  // In a row that the search does not look at.
    const Clip coded = Simulate(clip, Mpeg2(2));
    EXPECT_NEAR(coded[5].planes[p].at(9, 1), clip[5].planes[p].at(9, 1), 10) << p;
  }
  Simulator simulator;
  Clip fields(12, still);
  for (int i = 0; i < 12; ++i) {
    simulator.Process(fields[i].View(i % 2 == 0 ? Scan::kTopField : Scan::kBottomField),
                      Mpeg2(i < 10 ? 31 : 2));
  }
  for (const int i : {10, 11}) EXPECT_GT(Psnr(fields[i], still), Psnr(fields[i - 2], still) + 6);
}

// Most such moves change neither the macroblock's mean nor its deviation.
TEST(Mpeg2, ASettledSceneFollowsADotThatMovesFromAnySample) {
  for (const ChromaFormat chroma : {ChromaFormat::k420, ChromaFormat::k422, ChromaFormat::k444}) {
    const Image grey(16, 16, chroma, 100);
    for (int p = 0; p < 3; ++p) {
      const std::size_t count = grey.planes[p].samples.size();
      for (std::size_t from = 0; from < count; ++from) {
        const std::size_t to = (from + 32) % count;
        Clip clip(5, grey);
        for (int i = 0; i < 5; ++i) clip[i].planes[p].samples[i < 4 ? from : to] = 220;
        ASSERT_NEAR(Simulate(clip, Mpeg2(1))[4].planes[p].samples[to], 220, 10)
            << "plane " << p << " of " << count << " samples, from " << from;
      }
    }
  }
}

TEST(Mpeg2, ASceneCutLeavesNoGhost) {
  const Image after = RealClip(1)[0];
  for (const Image& before : {Photo(1280, 720), Generate(Pattern::kBlack, 1280, 720)}) {
    for (const int qscale : {4, 31}) {
      const Clip coded = Simulate(Clip{before, before, after}, Mpeg2(qscale));
      EXPECT_SAME(coded[2], Simulate(after, Mpeg2(qscale))) << qscale;
    }
  }
}

TEST(Mpeg2, AGopOwesNothingToTheOneBefore) {
  const Clip clip = MovingTexture(150, 100, 8);
  const Clip coded = Simulate(clip, Mpeg2(9, 4));
  EXPECT_SAME(Clip(coded.begin() + 4, coded.end()),
              Simulate(Clip(clip.begin() + 4, clip.end()), Mpeg2(9, 4)));
}

TEST(Mpeg2, AGopMovesWithItsSimulator) {
  Clip clip = MovingTexture(70, 50, 3);
  const Clip expected = Simulate(clip, Mpeg2(9));
  Simulator first;
  first.Process(clip[0].View(), Mpeg2(9));
  Simulator second = std::move(first);
  second.Process(clip[1].View(), Mpeg2(9));
  first = std::move(second);
  first.Process(clip[2].View(), Mpeg2(9));
  EXPECT_SAME(clip, expected);
  // NOLINTNEXTLINE(bugprone-use-after-move): what is left starts a new stream.
  EXPECT_EQ(second.Process(clip[0].View(), Mpeg2(9)).type, FrameType::kIntra);
}

TEST(Mpeg2, QualityMapsMonotonelyOntoEveryQscale) {
  Image image(16, 16);
  int last = 32;
  for (int quality = 0; quality <= 100; ++quality) {
    const int qscale =
        Simulator().Process(image.View(), {.quality = quality, .mode = Mode::kMpeg2}).qscale;
    EXPECT_TRUE(qscale == last || qscale == last - 1) << quality;
    last = qscale;
    // The quality reported for a qscale leads back to it.
    const int reported = Simulator().Process(image.View(), Mpeg2(qscale)).quality;
    EXPECT_EQ(Simulator().Process(image.View(), {.quality = reported, .mode = Mode::kMpeg2}).qscale,
              qscale);
  }
  EXPECT_EQ(last, 1);
}

// The intra blocks of a plane are those of a grey picture with its edges repeated out to the grid.
Plane IntraPlane(const Plane& plane, int edge_x, int edge_y, const Settings& settings) {
  return OnGrid(plane, edge_x, edge_y, [&](const Plane& padded) {
    Image grey(padded.width, padded.height, ChromaFormat::kGray);
    grey.planes[0] = padded;
    Settings plain = Mpeg2(settings.qscale);
    plain.transform = settings.transform;
    return Simulate(grey, plain).planes[0];
  });
}

Image IntraFrame(Image image, const Settings& settings) {
  for (int p = 0; p < image.plane_count(); ++p) {
    Plane& plane = image.planes[p];
    const int x = settings.grid_x >> image.ShiftX(p);
    const int y = settings.grid_y >> image.ShiftY(p);
    plane = settings.field_mode == FieldMode::kFrame
                ? IntraPlane(plane, x, y, settings)
                : Weave(IntraPlane(Field(plane, 0), x, (y + 1) / 2, settings),
                        IntraPlane(Field(plane, 1), x, y / 2, settings));
  }
  return image;
}

// After its I-frame, a clip repeats that frame's output. It is its own prediction, so it must stay.
TEST(Mpeg2, EveryFormatSizeGridAndFieldModeIsCodedAndPredictedInPlace) {
  int round = 0;
  for (const ChromaFormat chroma : kChromaFormats) {
    for (const auto& [width, height] :
         {std::pair{1, 1}, {2, 2}, {7, 9}, {17, 17}, {37, 33}, {130, 70}}) {
      for (const FieldMode field_mode : {FieldMode::kFrame, FieldMode::kField}) {
        for (const int grid : {0, 1, 8, 17, 31}) {
          Settings settings = Mpeg2(6);
          settings.field_mode = field_mode;
          settings.grid_x = settings.grid_y = grid;
          settings.transform = ++round % 7 == 0 ? Transform::kReference : Transform::kLlm;
          settings.measure = round % 2 == 0;
          Clip clip = MovingTexture(width, height, 4, chroma);
          clip[1] = IntraFrame(clip[0], settings);
          const Clip coded = Simulate(clip, settings);
          ASSERT_SAME(coded[0], clip[1]) << Describe(settings);
          ASSERT_SAME(coded[1], clip[1]) << Describe(settings);
          // No coefficient is off by more than a step, 62 at most: 12 dB if all were.
          ASSERT_GT(Psnr(coded[3], clip[3]), width > 16 ? 28 : 12) << Describe(settings);
        }
      }
    }
  }
}

TEST(Mpeg2, UnselectedPlanesStayAndSelectedOnesAreCoded) {
  const Clip clip = MovingTexture(70, 50, 3);
  for (int selection = 0; selection < 8; ++selection) {
    Settings settings = Mpeg2(12);
    settings.planes = {(selection & 1) != 0, (selection & 2) != 0, (selection & 4) != 0};
    const Image coded = Simulate(clip, settings)[2];
    for (int p = 0; p < 3; ++p) {
      EXPECT_EQ(coded.planes[p] == clip[2].planes[p], (selection >> p & 1) == 0) << selection;
      EXPECT_GT(Psnr(coded, clip[2], p), 24) << selection;
    }
  }
}

TEST(Mpeg2, EachFieldIsCodedAsAStreamOfItsOwn) {
  Settings settings = Mpeg2(10);
  settings.field_mode = FieldMode::kField;
  const Clip clip = MovingTexture(100, 72, 4);
  const auto fields_of = [](Clip frames, int parity) {
    for (Image& image : frames) {
      for (Plane& plane : image.planes) plane = Field(plane, parity);
    }
    return frames;
  };
  for (const int parity : {0, 1}) {
    EXPECT_SAME(fields_of(Simulate(clip, settings), parity),
                Simulate(fields_of(clip, parity), Mpeg2(10)));
  }
}

TEST(Mpeg2, FramesAndFieldsPredictEachOtherInAMixedStream) {
  const Clip clip = MovingTexture(101, 71, 6);
  Simulator simulator;
  for (int frame = 0; frame < 6; ++frame) {
    Image image = clip[frame];
    const Report report = simulator.Process(
        image.View(frame % 3 == 1 ? Scan::kInterleaved : Scan::kProgressive), Mpeg2(1));
    EXPECT_EQ(report.type, frame == 0 ? FrameType::kIntra : FrameType::kPredicted);
    EXPECT_GT(Psnr(image, clip[frame]), 42);
  }
}

}  // namespace
}  // namespace dctsim::test
