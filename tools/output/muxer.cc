// Lossless video, with the input's other tracks, in Matroska, MP4 or Y4M.

#include <cmath>
#include <cstring>
#include <map>

#include "output/destination.h"
#include "output/recoder.h"

namespace dctsim::tool {
namespace {

using FormatPtr = std::unique_ptr<AVFormatContext, void (*)(AVFormatContext*)>;

FormatPtr NewFormat(const char* name) {
  AVFormatContext* format = nullptr;
  Check(avformat_alloc_output_context2(&format, nullptr, name, nullptr));
  return {format, avformat_free_context};
}

// Not those that describe the old coding.
void CopyTags(const AVDictionary* from, AVDictionary** to) {
  for (AVDictionaryEntry* tag = nullptr;
       (tag = av_dict_get(from, "", tag, AV_DICT_IGNORE_SUFFIX));) {
    const std::string key(tag->key, std::strcspn(tag->key, "-"));
    if (!av_match_name(key.c_str(),
                       "encoder,duration,bps,number_of_frames,number_of_bytes,rotate,"
                       "major_brand,minor_version,compatible_brands,vendor_id")) {
      av_dict_set(to, tag->key, tag->value, 0);
    }
  }
}

AVStream& AddStream(AVFormatContext& format, const AVStream& source,
                    const AVCodecContext* encoder) {
  AVStream& stream = *Check(avformat_new_stream(&format, nullptr));
  Check(encoder != nullptr ? avcodec_parameters_from_context(stream.codecpar, encoder)
                           : avcodec_parameters_copy(stream.codecpar, source.codecpar));
  stream.codecpar->codec_tag = 0;
  stream.time_base = encoder != nullptr ? encoder->time_base : source.time_base;
  stream.disposition = source.disposition;
  CopyTags(source.metadata, &stream.metadata);
  return stream;
}

// A muxer claims some codecs that it then refuses, so it is tried.
bool CanCopy(const AVOutputFormat& kind, const AVStream& source) {
  if (source.codecpar->codec_type != AVMEDIA_TYPE_ATTACHMENT &&
      avformat_query_codec(&kind, source.codecpar->codec_id, FF_COMPLIANCE_NORMAL) != 1) {
    return false;
  }
  const FormatPtr trial = NewFormat(kind.name);
  AddStream(*trial, source, nullptr);
  Check(avio_open(&trial->pb, "file:/dev/null", AVIO_FLAG_WRITE));
  const IoPtr io(trial->pb);
  return avformat_write_header(trial.get(), nullptr) >= 0;
}

class Muxer final : public Destination {
 public:
  explicit Muxer(const OutputRequest& request)
      : request_(request),
        mp4_(HasExtension(request.name, "mp4")),
        y4m_(!mp4_ && !HasExtension(request.name, "mkv")),
        file_(request.name, request.permission),
        format_(NewFormat(mp4_   ? "mp4"
                          : y4m_ ? "yuv4mpegpipe"
                                 : "matroska")) {}

  Capacity capacity() const override {
    return {.rgb = !y4m_, .alpha = !y4m_ && !mp4_, .many_videos = !y4m_};
  }

  void AddVideo(const AVStream& source, const AVFrame& first, AVRational rate) override {
    Lane& lane = lanes_[source.index];
    // x264 takes no odd sizes in 4:2:0.
    for (const char* name : mp4_   ? std::vector{"libx264", "libx264rgb", "libvpx-vp9", "libx265"}
                            : y4m_ ? std::vector{"wrapped_avframe"}
                                   : std::vector{"ffv1"}) {
      if (lane.encoder == nullptr) lane.encoder = OpenEncoder(name, first, rate);
    }
    file_.Guard([&] {
      if (lane.encoder == nullptr) {
        Fail("this FFmpeg has no lossless encoder for such a picture in it");
      }
    });
    lane.stream = &AddStream(*format_, source, lane.encoder.get());
    lane.stream->avg_frame_rate = rate;
    lane.stream->sample_aspect_ratio = first.sample_aspect_ratio;
    // The format cannot name a matrix, and players guess it from the size.
    AVFrame unstated = first;
    unstated.colorspace = AVCOL_SPC_UNSPECIFIED;
    if (y4m_ && VideoInfoOf(first).colorimetry.matrix != VideoInfoOf(unstated).colorimetry.matrix) {
      request_.warnings.Lose("the colour matrix");
    }
  }

  bool AddOther(const AVStream& source) override {
    const AVMediaType type = source.codecpar->codec_type;
    if (y4m_ || type == AVMEDIA_TYPE_VIDEO || type == AVMEDIA_TYPE_DATA) return false;
    Lane lane = {.time_base = source.time_base};
    if (!CanCopy(*format_->oformat, source) && !(lane.recoder = Recoder::For(source, mp4_))) {
      return false;
    }
    lane.stream = &AddStream(*format_, source, lane.recoder ? &lane.recoder->encoder() : nullptr);
    lane.time_base = lane.stream->time_base;
    lanes_[source.index] = std::move(lane);
    return true;
  }

  void Begin(const AVFormatContext& source) override {
    CopyTags(source.metadata, &format_->metadata);
    if (y4m_ && source.nb_chapters > 0) request_.warnings.Lose("chapters");
    for (const AVChapter* const chapter : std::span(source.chapters, source.nb_chapters)) {
      auto* const copy = Check(static_cast<AVChapter*>(av_memdup(chapter, sizeof(AVChapter))));
      copy->metadata = nullptr;
      CopyTags(chapter->metadata, &copy->metadata);
      av_dynarray_add(&format_->chapters, reinterpret_cast<int*>(&format_->nb_chapters), copy);
    }
    format_->avoid_negative_ts = 0;                // It would move the frames.
    format_->max_interleave_delta = AV_TIME_BASE;  // Frames wait no longer for a silent track.
    file_.Guard([&] {
      format_->pb = (io_ = file_.Open()).get();
      Check(avformat_write_header(format_.get(), nullptr));
    });
  }

  void WriteFrame(int track, AVFrame& frame) override {
    Lane& lane = lanes_.at(track);
    lane.duration = y4m_ ? 1 : DurationOf(frame);
    if (y4m_) {
      if (frames_ == 0) start_ = frame.pts;
      const double position = static_cast<double>(frame.pts - start_) *
                              av_q2d(av_div_q(frame.time_base, lane.encoder->time_base));
      if (std::abs(position - frames_) > 0.75) request_.warnings.Lose("the variable frame rate");
      frame.pts = frames_++;
    }
    const FramePtr planar =
        frame.format != lane.encoder->pix_fmt ? Convert(frame, lane.encoder->pix_fmt) : nullptr;
    file_.Guard([&] { Encode(*lane.encoder, planar ? planar.get() : &frame, SinkOf(lane)); });
  }

  void WritePacket(AVPacket& packet) override {
    if (const auto lane = lanes_.find(packet.stream_index); lane != lanes_.end()) {
      file_.Guard([&] { Pass(lane->second, &packet); });
    }
  }

  void End() override {
    file_.Guard([&] {
      for (auto& [track, lane] : lanes_) {
        lane.encoder ? Encode(*lane.encoder, nullptr, SinkOf(lane)) : Pass(lane, nullptr);
      }
      Check(av_write_trailer(format_.get()));
      OutputFile::Close(std::move(io_));
    });
  }

  void Commit() override { file_.Commit(); }

 private:
  struct Lane {
    AVStream* stream = nullptr;
    CodecPtr encoder = {};  // Only for video, as is the duration.
    std::int64_t duration = 0;
    std::unique_ptr<Recoder> recoder = {};
    AVRational time_base = {};  // Of the packets of other tracks, as they come.
    std::int64_t least_time = INT64_MIN / 2;
    std::int64_t next_time = 0;
  };

  // Null if it is not there, or does not take such frames.
  CodecPtr OpenEncoder(std::string_view name, const AVFrame& first, AVRational rate) const {
    CodecPtr encoder(Check(avcodec_alloc_context3(avcodec_find_encoder_by_name(name.data()))));
    AVCodecContext& e = *encoder;
    const bool rgb = Layout::Of(first).colours == Layout::Colours::kRgb;
    const bool planar = rgb && (name == "libvpx-vp9" || name == "libx265");
    e.pix_fmt = planar ? AV_PIX_FMT_GBRP : FormatOf(first);
    e.width = first.width;
    e.height = first.height;
    e.sample_aspect_ratio = first.sample_aspect_ratio;
    e.time_base = y4m_ ? av_inv_q(rate) : first.time_base;
    e.framerate = rate;
    e.color_range = first.color_range;
    e.colorspace = rgb ? AVCOL_SPC_RGB : first.colorspace;
    e.color_primaries = first.color_primaries;
    e.color_trc = first.color_trc;
    e.chroma_sample_location = first.chroma_location;
    e.field_order = FieldOrderOf(first);
    if (mp4_ && e.field_order != AV_FIELD_PROGRESSIVE) e.flags |= AV_CODEC_FLAG_INTERLACED_DCT;
    e.flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
    e.thread_count = request_.threads;
    if (name.starts_with("libx264") && e.field_order == AV_FIELD_BB) {
      av_opt_set(e.priv_data, "x264-params", "bff=1", 0);
    }
    if (mp4_) {
      av_set_options_string(e.priv_data,
                            name == "libvpx-vp9" ? "lossless=1,cpu-used=5"
                            : name == "libx265"
                                ? "preset=veryfast,x265-params=lossless=1:log-level=none"
                                : "preset=veryfast,qp=0",
                            "=", ",");
    }
    return e.codec != nullptr && avcodec_open2(&e, nullptr, nullptr) >= 0 ? std::move(encoder)
                                                                          : nullptr;
  }

  void Pass(Lane& lane, AVPacket* packet) {
    if (lane.recoder == nullptr && packet != nullptr) SinkOf(lane)(*packet);
    if (lane.recoder != nullptr && !lane.recoder->Recode(packet, SinkOf(lane))) {
      request_.warnings.Lose("damaged parts of the audio or subtitles");
    }
  }

  PacketSink SinkOf(Lane& lane) {
    return [this, &lane](AVPacket& packet) {
      if (lane.encoder != nullptr) packet.duration = lane.duration;
      av_packet_rescale_ts(&packet, lane.encoder ? lane.encoder->time_base : lane.time_base,
                           lane.stream->time_base);
      packet.stream_index = lane.stream->index;
      if (lane.encoder != nullptr || Schedule(lane, packet)) {
        Check(av_interleaved_write_frame(format_.get(), &packet));
      }
    };
  }

  // Makes the times of other tracks rise. Returns whether the packet is wanted.
  bool Schedule(Lane& lane, AVPacket& packet) const {
    // MP4 can hide what comes before zero. Matroska can only for a codec's own delay.
    const AVCodecParameters& coded = *lane.stream->codecpar;
    if (!mp4_) {
      lane.least_time = std::max(
          lane.least_time, -av_rescale_q(coded.initial_padding, {1, std::max(coded.sample_rate, 1)},
                                         lane.stream->time_base));
    }
    if (packet.pts == AV_NOPTS_VALUE) packet.pts = lane.next_time;
    if ((packet.flags & AV_PKT_FLAG_DISCARD) != 0 &&
        (packet.pts < lane.least_time || packet.pts >= 0)) {
      return false;
    }
    packet.dts = packet.pts = std::max(packet.pts, lane.least_time);
    lane.least_time = packet.pts + (mp4_ ? 1 : 0);
    lane.next_time = packet.pts + packet.duration;
    return true;
  }

  OutputRequest request_;
  bool mp4_;
  bool y4m_;
  OutputFile file_;
  IoPtr io_;
  FormatPtr format_;
  std::map<int, Lane> lanes_;
  int frames_ = 0;  // This and the next are for Y4M, which has no times.
  std::int64_t start_ = 0;
};

}  // namespace

std::unique_ptr<Destination> MakeMuxer(const OutputRequest& request) {
  return std::make_unique<Muxer>(request);
}

}  // namespace dctsim::tool
