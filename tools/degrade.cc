#include "commands.h"

namespace dctsim::tool {

void Degrade(const Arguments& arguments) {
  const auto& [from, to, assignments, compare, overwrite, repeat] = arguments;
  if (ContainerOf(to) == Container::kNone) {
    Fail("unknown extension \"", to.extension().string(),
         "\": OUTPUT is lossless, and must be .mkv, .mp4, .y4m or .png");
  }
  if (compare && !HasExtension(*compare, "png")) Fail("unknown extension: --compare writes a .png");
  if (compare && weakly_canonical(absolute(*compare)) == weakly_canonical(absolute(to))) {
    Fail("OUTPUT and --compare are the same file");
  }

  Warnings warnings;
  const Permission permission = Permit(FilesOf(from), overwrite);
  Output output({to, permission, warnings, 0, true});
  std::unique_ptr<Output> pair;
  if (compare) pair = std::make_unique<Output>(OutputRequest{*compare, permission, warnings});
  Input input(from, 0, warnings);
  const Figures figures = Run({input, output, assignments, warnings, true, repeat, pair.get()});
  output.Commit();
  if (pair != nullptr) pair->Commit();
  warnings.Print();
  const bool still = input.still() || !output.takes_many_frames();
  (to == "-" ? std::cerr : std::cout)
      << figures.frames() << (figures.frames() == 1 ? " frame, " : " frames, ")
      << (figures.rgb() ? "RGB " : "") << "PSNR "
      << Fixed(figures.Psnr(figures.rgb() ? Figures::kRgb : 0), 2) << " dB, "
      << (still ? Fixed(figures.BitsPerFrame(), 0) + " bits a frame\n"
                : Fixed(figures.Kbps(), 1) + " kbit/s\n");
}

}  // namespace dctsim::tool
