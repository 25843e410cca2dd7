#include "support/image.h"

#include <algorithm>
#include <stdexcept>

namespace dctsim::test {

Image::Image(int width, int height, ChromaFormat format, std::uint8_t value) : chroma(format) {
  for (int p = 0; p < (format == ChromaFormat::kGray ? 1 : 3); ++p) {
    planes.emplace_back((width + ShiftX(p)) >> ShiftX(p), (height + ShiftY(p)) >> ShiftY(p), value);
  }
}

FrameView Image::View(Scan scan) {
  FrameView view = {.chroma = chroma, .scan = scan};
  for (int p = 0; p < plane_count(); ++p) {
    view.planes[p] = {planes[p].samples.data(), planes[p].width, planes[p].height, planes[p].width};
  }
  return view;
}

Plane Crop(const Plane& plane, int left, int top, int width, int height) {
  Plane part(width, height);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      part.at(x, y) = plane.at(std::clamp(left + x, 0, plane.width - 1),
                               std::clamp(top + y, 0, plane.height - 1));
    }
  }
  return part;
}

Image Crop(const Image& image, int left, int top, int width, int height) {
  Image part(width, height, image.chroma);
  for (int p = 0; p < part.plane_count(); ++p) {
    Plane& plane = part.planes[p];
    plane = Crop(image.planes[p], left >> part.ShiftX(p), top >> part.ShiftY(p), plane.width,
                 plane.height);
  }
  return part;
}

Image Repeated(const Image& image, int width, int height) {
  Image tiled(width, height, image.chroma);
  for (int p = 0; p < tiled.plane_count(); ++p) {
    const Plane& from = image.planes[p];
    Plane& to = tiled.planes[p];
    for (int y = 0; y < to.height; ++y) {
      for (int x = 0; x < to.width; ++x) to.at(x, y) = from.at(x % from.width, y % from.height);
    }
  }
  return tiled;
}

Plane Field(const Plane& plane, int parity) {
  Plane field(plane.width, (plane.height + 1 - parity) / 2);
  for (int y = 0; y < field.height; ++y) {
    for (int x = 0; x < field.width; ++x) field.at(x, y) = plane.at(x, 2 * y + parity);
  }
  return field;
}

Plane Weave(const Plane& top, const Plane& bottom) {
  Plane frame(top.width, top.height + bottom.height);
  for (int y = 0; y < frame.height; ++y) {
    for (int x = 0; x < frame.width; ++x) frame.at(x, y) = (y % 2 == 0 ? top : bottom).at(x, y / 2);
  }
  return frame;
}

Image ByFields(const Image& image, const std::function<Image(const Image&)>& code) {
  Clip fields(2, image);
  for (const int parity : {0, 1}) {
    for (Plane& plane : fields[parity].planes) plane = Field(plane, parity);
    if (fields[parity].height() > 0) fields[parity] = code(fields[parity]);
  }
  Image frame = image;
  for (int p = 0; p < frame.plane_count(); ++p) {
    frame.planes[p] = Weave(fields[0].planes[p], fields[1].planes[p]);
  }
  return frame;
}

Plane OnGrid(const Plane& plane, int edge_x, int edge_y,
             const std::function<Plane(const Plane&)>& code) {
  if (plane.height == 0) return plane;
  const int left = (32 - edge_x) % 8;
  const int top = (32 - edge_y) % 8;
  return Crop(code(Crop(plane, -left, -top, plane.width + left, plane.height + top)), left, top,
              plane.width, plane.height);
}

std::string ToBytes(const Clip& clip) {
  std::string bytes;
  for (const Image& image : clip) {
    for (const Plane& plane : image.planes) {
      bytes.append(reinterpret_cast<const char*>(plane.samples.data()), plane.samples.size());
    }
  }
  return bytes;
}

Clip FromBytes(std::string_view bytes, int width, int height, ChromaFormat chroma) {
  Clip clip;
  while (!bytes.empty()) {
    for (Plane& plane : clip.emplace_back(width, height, chroma).planes) {
      if (bytes.size() < plane.samples.size()) throw std::runtime_error("a frame is cut short");
      bytes.copy(reinterpret_cast<char*>(plane.samples.data()), plane.samples.size());
      bytes.remove_prefix(plane.samples.size());
    }
  }
  return clip;
}

}  // namespace dctsim::test
