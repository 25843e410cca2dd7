// Opens a file, a sequence or standard input, within the command's guards, and reads its packets.

#ifndef DCTSIM_TOOLS_INPUT_DEMUXER_H_
#define DCTSIM_TOOLS_INPUT_DEMUXER_H_

#include <map>
#include <mutex>

#include "libav.h"

namespace dctsim::tool {

// Throws if a picture of that size is past the limits.
void CheckSize(std::int64_t width, std::int64_t height);

inline auto Damaged(const std::string& sign) { return "it is cut short or damaged (" + sign + ")"; }

// Keeps the first error that FFmpeg logs for this thread, or for a decoder that it watches. That is
// often the only sign of a file that is cut short.
class Complaints {
 public:
  Complaints();
  ~Complaints();

  // The decoder then also refuses a picture that is too large, before it allocates for it.
  void Watch(AVCodecContext& decoder);
  void Add(const std::string& text);
  // A sentence, or nothing. Throws if the complaint is of the size.
  std::string Verdict();

 private:
  Complaints* outer_;
  std::mutex mutex_;
  std::string first_;
};

// The files that a name stands for: one, or those of a sequence. Throws if there is none.
std::vector<fs::path> FilesOf(const fs::path& name);

class Demuxer {
 public:
  Demuxer(const fs::path& name, Complaints& complaints);

  AVFormatContext& format() const { return *format_; }
  bool Is(const char* names) const { return av_match_name(format_->iformat->name, names) != 0; }
  // Whether each packet is a whole image file.
  bool has_images() const {
    return Is("image2") || g_str_has_suffix(format_->iformat->name, "_pipe");
  }

  // Null at the end. Times start at zero, and go on where streams have been joined.
  PacketPtr Read();

 private:
  void Open(const std::string& url, const AVInputFormat* kind, const std::string& options);
  void CheckHeader();
  bool FindStreams();
  void Retime(AVPacket& packet);

  // In microseconds.
  struct Clock {
    std::int64_t offset;
    std::optional<std::int64_t> next = {};
  };

  Complaints& complaints_;
  IoPtr io_;
  AvPtr<AVFormatContext, avformat_close_input> format_;
  std::int64_t offset_ = 0;
  std::map<int, Clock> clocks_;
  std::int64_t end_of_packets_ = 0;
};

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_INPUT_DEMUXER_H_
