#include "image_header.h"

#include <cstdint>

namespace dctsim::tool {
namespace {

enum class Endian { kBig, kLittle };

// Zero past the end.
std::size_t Number(std::string_view bytes, std::size_t at, int length,
                   Endian endian = Endian::kBig) {
  std::size_t value = 0;
  for (int i = 0; i < length && at + length <= bytes.size(); ++i) {
    value = value << 8 |
            static_cast<std::uint8_t>(bytes[at + (endian == Endian::kBig ? i : length - 1 - i)]);
  }
  return value;
}

// The first value of a tag of 16-bit values, in the first directory of a TIFF file or of EXIF data.
std::optional<int> TiffTag(std::string_view tiff, std::size_t tag) {
  const Endian endian = tiff.starts_with("II") ? Endian::kLittle : Endian::kBig;
  const std::size_t directory = Number(tiff, 4, 4, endian);
  for (std::size_t i = 0; i < Number(tiff, directory, 2, endian); ++i) {
    const std::size_t entry = directory + 2 + 12 * i;
    if (Number(tiff, entry, 2, endian) != tag) continue;
    const bool elsewhere = Number(tiff, entry + 4, 4, endian) > 2;
    return static_cast<int>(
        Number(tiff, elsewhere ? Number(tiff, entry + 8, 4, endian) : entry + 8, 2, endian));
  }
  return std::nullopt;
}

constexpr std::size_t kBitsPerSample = 258;
constexpr std::size_t kPhotometric = 262;
constexpr std::size_t kOrientation = 274;

ImageHeader ReadPng(std::string_view file) {
  ImageHeader header = {.grey = (Number(file, 25, 1) & 2) == 0,
                        .has_true_alpha = true,
                        .bits = static_cast<int>(Number(file, 24, 1))};
  header.cut_short = true;
  for (std::size_t at = 8; at + 12 <= file.size(); at += 12 + Number(file, at, 4)) {
    const std::string_view type = file.substr(at + 4, 4);
    if (type == "IEND") header.cut_short = false;
    if (type == "acTL") header.animated = Number(file, at + 8, 4) > 1;
    if (type == "eXIf") header.orientation = TiffTag(file.substr(at + 8), kOrientation).value_or(1);
  }
  return header;
}

ImageHeader ReadJpeg(std::string_view file) {
  for (std::size_t at = 2; Number(file, at, 1) == 0xFF; at += 2 + Number(file, at + 2, 2)) {
    const std::size_t marker = Number(file, at + 1, 1);
    // A frame's header. Three of those numbers are taken by tables.
    if (marker >> 4 == 0xC && (marker == 0xC0 || marker % 4 != 0)) {
      return {.grey = Number(file, at + 9, 1) == 1,
              .cut_short = file.find("\xFF\xD9", at) == std::string_view::npos};
    }
  }
  return {};
}

}  // namespace

ImageHeader ReadImageHeader(std::string_view file) {
  if (file.starts_with("\x89PNG")) return ReadPng(file);
  if (file.starts_with("\xFF\xD8")) return ReadJpeg(file);
  if (!file.starts_with("II*") && !file.starts_with("MM")) return {};
  return {.grey = TiffTag(file, kPhotometric).value_or(2) < 2,
          .bits = TiffTag(file, kBitsPerSample).value_or(8)};
}

}  // namespace dctsim::tool
