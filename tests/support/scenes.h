// Kinds of video that try a codec in different ways, at 25 frames a second.

#ifndef DCTSIM_TESTS_SUPPORT_SCENES_H_
#define DCTSIM_TESTS_SUPPORT_SCENES_H_

#include <array>
#include <string>

#include "support/image.h"

namespace dctsim::test {

enum class Scene {
  kHandHeld,
  kStillCamera,  // A photo, with small things that move over it.
  kSlowPan,      // Two pixels a frame.
  kFastPan,      // Forty.
  kFade,         // The slow pan, fading toward black.
  kGrain,        // The hand-held clip, with noise that is new in every frame.
  kScreenText,   // It scrolls now and then.
  kZoom,         // Into another photo.
  kIndoors,      // Another hand-held clip. It has 36 frames, which then play back and forth.
};

inline constexpr std::array kAllScenes = {Scene::kHandHeld,   Scene::kStillCamera, Scene::kSlowPan,
                                          Scene::kFastPan,    Scene::kFade,        Scene::kGrain,
                                          Scene::kScreenText, Scene::kZoom,        Scene::kIndoors};

std::string NameOf(Scene scene);

// At most 640x352.
Clip Film(Scene scene, int width, int height, int frames);

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_SCENES_H_
