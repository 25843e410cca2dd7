#include "input/demuxer.h"

#include <utility>

#include "dctsim/frame.h"

namespace dctsim::tool {
namespace {

// Above the 200 megapixels of phones, and just under what FFmpeg can address.
constexpr std::int64_t kMaxPixels = 250'000'000;

thread_local Complaints* listener = nullptr;

void Hear(void* source, int level, const char* format, va_list values) {
  const AVClass* const kind = source != nullptr ? *static_cast<const AVClass**>(source) : nullptr;
  auto* const complaints =
      kind == avcodec_get_class()
          ? static_cast<Complaints*>(static_cast<AVCodecContext*>(source)->opaque)
          : listener;
  const bool of_output =
      kind == avformat_get_class() && static_cast<AVFormatContext*>(source)->oformat != nullptr;
  if (level > AV_LOG_ERROR || complaints == nullptr || of_output) return;
  g_autofree gchar* text = g_strdup_vprintf(format, values);
  // Streams say so while they are probed.
  if (!g_str_has_prefix(text, "Picture size 0x0")) complaints->Add(g_strstrip(text));
}

}  // namespace

void CheckSize(std::int64_t width, std::int64_t height) {
  if (std::max(width, height) <= kMaxDimension && width * height <= kMaxPixels) return;
  Fail("the picture is ", width, "x", height,
       ", which is over 32768 pixels wide or high, or over 250 megapixels");
}

Complaints::Complaints() : outer_(std::exchange(listener, this)) {
  static std::once_flag once;
  std::call_once(once, av_log_set_callback, Hear);
}

Complaints::~Complaints() { listener = outer_; }

void Complaints::Watch(AVCodecContext& decoder) {
  decoder.opaque = this;
  decoder.max_pixels = kMaxPixels + std::int64_t{64} * kMaxDimension;  // It counts padding.
  decoder.get_buffer2 = [](AVCodecContext* self, AVFrame* frame, int flags) {
    if (std::max(self->width, self->height) <= kMaxDimension) {
      return avcodec_default_get_buffer2(self, frame, flags);
    }
    av_log(self, AV_LOG_ERROR, "Picture size %dx%d", self->width, self->height);
    return AVERROR(ERANGE);
  };
}

void Complaints::Add(const std::string& text) {
  const std::scoped_lock lock(mutex_);
  if (first_.empty() || text.starts_with("Picture size")) first_ = text;
}

std::string Complaints::Verdict() {
  const std::scoped_lock lock(mutex_);
  if (unsigned w = 0, h = 0; std::sscanf(first_.c_str(), "Picture size %ux%u", &w, &h) == 2) {
    CheckSize(w, h);
  }
  return first_.empty() ? "" : Damaged(first_);
}

std::vector<fs::path> FilesOf(const fs::path& name) {
  if (name == "-") return {"/dev/stdin"};
  std::error_code error;
  if (fs::is_regular_file(name, error)) return {name};
  if (fs::exists(name, error)) Fail("not a regular file: ", name.string());
  // As FFmpeg does: the first is among 0 to 4, and a gap is the end.
  std::vector<fs::path> files;
  for (int i = 0; const std::optional file = Numbered(name, i); ++i) {
    if (fs::exists(*file, error)) {
      files.push_back(*file);
    } else if (i >= 4 || !files.empty()) {
      break;
    }
  }
  if (files.empty()) Fail("no such file: ", name.string());
  return files;
}

Demuxer::Demuxer(const fs::path& name, Complaints& complaints) : complaints_(complaints) {
  FilesOf(name);  // A named pipe would keep it waiting.
  const bool piped = name == "-";
  const bool sequence = !piped && !fs::exists(name);
  const bool playlist = HasExtension(name, "m3u8,m3u,ffconcat,concat,mpd");
  const std::string url = piped ? "pipe:0" : UrlOf(name);
  const AVInputFormat* kind = sequence ? av_find_input_format("image2") : nullptr;
  if (!sequence) {
    if (!piped && fs::is_empty(name)) Fail("it is empty");
    AVIOContext* io = nullptr;
    Check(avio_open(&io, url.c_str(), AVIO_FLAG_READ));
    io_.reset(io);
    // The next is for the text files that FFmpeg would draw.
    if (av_probe_input_buffer2(io, &kind, url.c_str(), nullptr, 0, 0) < 0 ||
        av_match_name(kind->name, "tty,bin,xbin,adf,idf") != 0) {
      Fail("it has no video or image that FFmpeg knows, or is cut short");
    }
    if (av_match_name(kind->name, "hls,concat,dash,imf,sdp") != 0 && !playlist) {
      Fail("it is a playlist, but is not named as one");
    }
  }

  // What it may open by itself. The list passes on to all that those open.
  std::string options = "merge_pmt_versions=1,protocol_whitelist=";
  options += playlist || sequence ? "file" : "none";
  options += sequence ? ",pattern_type=sequence" : ",pattern_type=none";
  // Or a stream of JPEGs would be read in one piece.
  if (kind == av_find_input_format("jpeg_pipe")) options += ",frame_size=65536";
  Open(url, kind, options);
  if (has_images() && !piped) {
    CheckHeader();
  } else if (!FindStreams() && !piped && avio_seek(io_.get(), 0, SEEK_SET) == 0) {
    // A track starts late. What is read on the way there stays in memory.
    Open(url, kind, options + ",probesize=100M,analyzeduration=600M");
    FindStreams();
  }
  offset_ = -std::max<std::int64_t>(format_->start_time, 0);
  for (const AVStream* stream : StreamsOf(*format_)) clocks_.emplace(stream->index, Clock{offset_});
}

void Demuxer::Open(const std::string& url, const AVInputFormat* kind, const std::string& options) {
  AVFormatContext* format = Check(avformat_alloc_context());
  format->pb = io_.get();
  AVDictionary* parsed = nullptr;
  Check(av_dict_parse_string(&parsed, options.c_str(), "=", ",", 0));
  const int result = avformat_open_input(&format, url.c_str(), kind, &parsed);
  av_dict_free(&parsed);
  format_.reset(format);
  if (result >= 0) return;
  complaints_.Add(ErrorText(result));
  Fail(complaints_.Verdict());
}

// A packet would hold the whole file, so a decoder is first shown its start, up to the size.
void Demuxer::CheckHeader() {
  const CodecPtr decoder = NewDecoder(*format_->streams[0]);
  if (decoder == nullptr || io_ == nullptr) return;
  const PacketPtr start(Check(av_packet_alloc()));
  av_get_packet(io_.get(), start.get(), 1 << 20);
  avio_seek(io_.get(), 0, SEEK_SET);
  Complaints of_start;
  of_start.Watch(*decoder);
  decoder->max_pixels = 1;
  if (avcodec_open2(decoder.get(), nullptr, nullptr) < 0) return;
  Decode(*decoder, start.get(), [](FramePtr /*frame*/) {});
  of_start.Verdict();
}

// Returns whether it has learnt the form of all audio.
bool Demuxer::FindStreams() {
  const auto is_unknown = [](const AVStream* stream) {
    const AVCodecParameters& coded = *stream->codecpar;
    CheckSize(coded.width, coded.height);
    return coded.codec_type == AVMEDIA_TYPE_AUDIO && coded.sample_rate == 0;
  };
  std::ranges::for_each(StreamsOf(*format_), is_unknown);
  avformat_find_stream_info(format_.get(), nullptr);
  return std::ranges::count_if(StreamsOf(*format_), is_unknown) == 0;
}

PacketPtr Demuxer::Read() {
  PacketPtr packet(Check(av_packet_alloc()));
  int result = AVERROR(EAGAIN);
  while (result == AVERROR(EAGAIN)) result = av_read_frame(format_.get(), packet.get());
  if (result < 0 && result != AVERROR_EOF) complaints_.Add(ErrorText(result));
  // Y4M's demuxer drops a part of a frame without a word. In MPEG's streams, each join is flagged.
  const bool part = result < 0 ? Is("yuv4mpegpipe") && avio_tell(io_.get()) > end_of_packets_
                               : (packet->flags & AV_PKT_FLAG_CORRUPT) != 0 && !Is("mpegts,hls");
  if (part) complaints_.Add("a frame is not whole");
  if (result < 0) return nullptr;
  end_of_packets_ = packet->pos + packet->size;
  Retime(*packet);
  return packet;
}

// At a join, the first track to get there sets the offset, and the others take it up in turn.
void Demuxer::Retime(AVPacket& packet) {
  const AVStream& stream = *format_->streams[packet.stream_index];
  const AVRational tick = stream.time_base;
  Clock& clock = clocks_.try_emplace(stream.index, Clock{offset_}).first->second;
  if (stream.codecpar->codec_type == AVMEDIA_TYPE_SUBTITLE) {
    clock.offset = offset_;
  } else if (packet.dts != AV_NOPTS_VALUE && (format_->iformat->flags & AVFMT_TS_DISCONT) != 0) {
    const std::int64_t time = av_rescale_q(packet.dts, tick, kMicroseconds);
    const auto follows = [&](std::int64_t offset) {
      const std::int64_t gap = time + offset - clock.next.value_or(time + offset);
      return gap > -AV_TIME_BASE / 4 && gap < std::int64_t{10} * AV_TIME_BASE;
    };
    if (!follows(clock.offset)) {
      if (!follows(offset_)) offset_ = *clock.next - time;
      clock.offset = offset_;
    }
    clock.next = time + clock.offset + av_rescale_q(packet.duration, tick, kMicroseconds);
  }
  for (std::int64_t* const time : {&packet.pts, &packet.dts}) {
    if (*time != AV_NOPTS_VALUE) *time += av_rescale_q(clock.offset, kMicroseconds, tick);
  }
}

}  // namespace dctsim::tool
