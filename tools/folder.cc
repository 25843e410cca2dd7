// Mirrors a tree of pictures and videos, a file on each core.

#include <thread>

#include "commands.h"

namespace dctsim::tool {
namespace {

constexpr auto kStills = "jpg,jpeg,jpe,jfif,png,bmp,tif,tiff,webp,ppm,pgm,pbm,pnm,tga,jp2,heic";
constexpr auto kClips = "mp4,m4v,mov,mkv,webm,avi,ts,m2ts,mts,mpg,mpeg,vob,wmv,flv,ogv,y4m,3gp,mxf";

// Empty for a file that is no picture. One that should be, by its name, is reported when it fails.
std::string OutputExtensionOf(const fs::path& file) {
  if (HasExtension(file, kStills)) return ".png";
  if (HasExtension(file, kClips)) return ".mkv";
  try {
    Warnings unheard;
    return Input(file, 1, unheard, false).still() ? ".png" : ".mkv";
  } catch (const std::runtime_error&) {
    return HasExtension(file, "gif,avif") ? ".png" : "";
  }
}

// The input for each output. Hidden files are left out.
std::map<fs::path, fs::path> PlanTree(const fs::path& from, const fs::path& to) {
  std::map<fs::path, fs::path> plan;
  std::error_code error;
  if (fs::equivalent(from, to, error)) Fail("OUTPUT is the input folder");
  for (fs::recursive_directory_iterator entry(from), end; entry != end; ++entry) {
    const fs::path& file = entry->path();
    if (file.filename().string().starts_with('.') || fs::equivalent(file, to, error)) {
      entry.disable_recursion_pending();
    } else if (entry->is_directory(error) && !entry->is_symlink(error)) {
      continue;
    } else if (const std::string extension = OutputExtensionOf(file); extension.empty()) {
      Say("warning: passing over " + file.string() + ", which is no video or image");
    } else {
      const fs::path name = (to / file.lexically_relative(from)).replace_extension(extension);
      if (const auto [other, added] = plan.emplace(name, file); !added) {
        Fail(other->second.string(), " and ", file.string(), " would both become ", name.string());
      }
    }
  }
  if (plan.empty()) Fail("there is no video or image in ", from.string());
  return plan;
}

}  // namespace

bool DegradeFolder(const Arguments& arguments) {
  if (arguments.compare || arguments.output == "-" ||
      (ContainerOf(arguments.output) != Container::kNone && !fs::is_directory(arguments.output))) {
    Fail("a folder goes to a folder, with no --compare; name a sequence as ",
         (arguments.input / "%03d.png").string());
  }
  const std::map<fs::path, fs::path> plan = PlanTree(arguments.input, arguments.output);
  std::vector<fs::path> inputs;
  std::vector<fs::path> missing;
  for (const auto& [output, input] : plan) {
    inputs.push_back(input);
    std::error_code error;
    if (arguments.overwrite || !fs::is_regular_file(output, error)) missing.push_back(output);
  }
  const Permission permission = Permit(inputs, arguments.overwrite);
  const Provisional root = MakeFolder(arguments.output);

  const int count = static_cast<int>(missing.size());
  const int cpus = static_cast<int>(g_get_num_processors());
  const int threads = count >= cpus ? 1 : 0;
  std::atomic<int> begun = 0;
  std::atomic<int> failed = 0;
  const auto work = [&] {
    for (int i = 0; (i = begun++) < count;) {
      const std::string bar(30 * i / count, '#');
      ShowProgress(Text("[", std::left, std::setw(30), bar, "] ", i, "/", count));
      try {
        Warnings warnings;
        Input input(plan.at(missing[i]), threads, warnings);
        fs::create_directories(missing[i].parent_path());
        Output output({missing[i], permission, warnings, threads});
        Run({input, output, arguments.assignments, warnings, false});
        output.Commit();
        warnings.Print(plan.at(missing[i]).string() + ": ");
      } catch (const std::exception& error) {
        Say(error.what());
        ++failed;
      }
    }
  };
  std::vector<std::jthread> workers(std::min(cpus, count));
  for (std::jthread& worker : workers) worker = std::jthread(work);
  workers.clear();
  ReplaceProgress("");
  std::cout << count - failed << " written, " << plan.size() - count << " there already, " << failed
            << " failed\n";
  return failed == 0;
}

}  // namespace dctsim::tool
