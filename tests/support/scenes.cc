#include "support/scenes.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <random>

#include "support/ffmpeg.h"
#include "support/media.h"
#include "support/shell.h"

namespace dctsim::test {
namespace {

using std::to_string;

const std::string kOtherPhoto =
    "/usr/share/libjxl-testdata/external/wesaturate/500px/tmshre_riaphotographs_srgb8.png";
const std::string kOtherClip =
    "/usr/lib/python3/dist-packages/imageio/resources/images/realshort.mp4";

// Goes to the end and back, again and again.
int Bounce(int position, int end) { return end - std::abs(position % (2 * end) - end); }

Clip Pan(int width, int height, int frames, int speed) {
  const Image photo = Photo(2268, 1512);
  Clip clip;
  for (int i = 0; i < frames; ++i) {
    clip.push_back(Crop(photo, Bounce(speed * i, (2268 - width) / 40 * 40), 600, width, height));
  }
  return clip;
}

Clip StillCamera(int width, int height, int frames) {
  const Image photo = Photo(2268, 1512);
  Clip clip(frames, Crop(photo, 300, 200, width, height));
  for (int i = 0; i < frames; ++i) {
    for (int thing = 0; thing < 4; ++thing) {
      const Image patch = Crop(photo, 900 + 200 * thing, 700 + 90 * thing, 24, 24);
      const int left = Bounce(97 * thing + i * (1 + thing), width - 24);
      const int top = Bounce(61 * thing + i * (4 - thing) / 2, height - 24);
      for (int p = 0; p < 3; ++p) {
        const Plane& from = patch.planes[p];
        for (int k = 0; k < std::ssize(from.samples); ++k) {
          clip[i].planes[p].at((left >> patch.ShiftX(p)) + k % from.width,
                               (top >> patch.ShiftY(p)) + k / from.width) = from.samples[k];
        }
      }
    }
  }
  return clip;
}

// Replaces each sample by change(sample, plane, frame).
template <class Change>
Clip Changed(Clip clip, const Change& change) {
  for (int i = 0; i < std::ssize(clip); ++i) {
    for (int p = 0; p < 3; ++p) {
      for (std::uint8_t& sample : clip[i].planes[p].samples) {
        sample = static_cast<std::uint8_t>(std::clamp(change(sample, p, i), 0, 255));
      }
    }
  }
  return clip;
}

Clip ScreenText(int width, int height, int frames) {
  const TemporaryFolder folder;
  std::minstd_rand random(5);
  std::ofstream text(folder.PathOf("text"));
  for (int i = 1; i < 80 * 60; ++i) {
    text << (i % 80 == 0 ? '\n' : "     etaoinshrdlucmfwETAS.,(01"[random() % 30]);
  }
  text.close();
  const Image page =
      FfmpegDecode("color=0xF8F8F0:s=640x960", 640, 960,
                   "-frames:v 1 -vf 'drawtext=font=DejaVu Sans "
                   "Mono:fontsize=13:fontcolor=0x202060:x=6:y=4:line_spacing=3:textfile=" +
                       folder.PathOf("text") + "'",
                   "-f lavfi")
          .at(0);
  Clip clip;
  for (int i = 0; i < frames; ++i) {
    clip.push_back(Crop(page, 0, Bounce(i / 12 * 24 + std::max(i % 12 - 8, 0) * 6, 960 - height),
                        width, height));
  }
  return clip;
}

}  // namespace

std::string NameOf(Scene scene) {
  return std::array{"hand-held", "still camera", "slow pan", "fast pan", "fade",
                    "grain",     "screen text",  "zoom",     "indoors"}[static_cast<int>(scene)];
}

Clip Film(Scene scene, int width, int height, int frames) {
  const std::string size = to_string(width) + "x" + to_string(height);
  std::minstd_rand random(3);
  switch (scene) {
    case Scene::kHandHeld:
      return RealClip(frames, width, height, "scale=" + size);
    case Scene::kStillCamera:
      return StillCamera(width, height, frames);
    case Scene::kSlowPan:
      return Pan(width, height, frames, 2);
    case Scene::kFastPan:
      return Pan(width, height, frames, 40);
    case Scene::kFade:
      return Changed(Pan(width, height, frames, 2), [](int sample, int plane, int frame) {
        const int black = plane == 0 ? 16 : 128;
        return black +
               static_cast<int>(std::lround((sample - black) * (1 - Bounce(frame, 48) / 60.0)));
      });
    case Scene::kGrain:
      // A triangular distribution, with a deviation of about 4 in the luma.
      return Changed(Film(Scene::kHandHeld, width, height, frames),
                     [&](int sample, int plane, int /*frame*/) {
                       const unsigned range = plane == 0 ? 10 : 4;
                       const auto up = static_cast<int>(random() % range);
                       return sample + up - static_cast<int>(random() % range);
                     });
    case Scene::kScreenText:
      return ScreenText(width, height, frames);
    case Scene::kZoom:
      return FfmpegDecode(kOtherPhoto, width, height,
                          "-vf 'scale=2000:2000,crop=2000:" + to_string(2000 * height / width) +
                              ",zoompan=z=1+on/300:x=(iw-iw/zoom)/2:y=(ih-ih/zoom)/2:d=" +
                              to_string(frames) + ":s=" + size + "'");
    case Scene::kIndoors:
      break;
  }
  const Clip once = FfmpegDecode(kOtherClip, width, height, "-s " + size);
  Clip clip;
  for (int i = 0; i < frames; ++i) clip.push_back(once.at(Bounce(i, 35)));
  return clip;
}

}  // namespace dctsim::test
