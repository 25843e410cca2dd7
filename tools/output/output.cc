#include "output/output.h"

namespace dctsim::tool {
namespace {

using enum Container;
constexpr auto kUndecoded = "damaged parts of the audio or subtitles";

std::shared_ptr<AVFormatContext> NewFormat(Container container) {
  constexpr std::array kMuxers = {"matroska", "mp4", "yuv4mpegpipe", "image2pipe", "null"};
  AVFormatContext* format = nullptr;
  Check(avformat_alloc_output_context2(&format, nullptr, kMuxers[static_cast<int>(container)],
                                       nullptr));
  return {format, avformat_free_context};
}

// Not those that describe the old coding.
void CopyTags(const AVDictionary* from, AVDictionary** to) {
  for (AVDictionaryEntry* tag = nullptr;
       (tag = av_dict_get(from, "", tag, AV_DICT_IGNORE_SUFFIX));) {
    const std::string key = tag->key;
    if (!av_match_name(key.substr(0, key.find('-')).c_str(),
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
bool CanCopy(Container container, const AVStream& source) {
  // Its last packet decodes only in a file of the same duration.
  if (source.codecpar->codec_id == AV_CODEC_ID_TTA) return false;
  const auto trial = NewFormat(container);
  const AVCodecParameters& coded = *AddStream(*trial, source, nullptr).codecpar;
  Check(avio_open(&trial->pb, "file:/dev/null", AVIO_FLAG_WRITE));
  const IoPtr io(trial->pb);
  const bool claimed =
      avformat_query_codec(trial->oformat, coded.codec_id, FF_COMPLIANCE_NORMAL) == 1;
  return (claimed || coded.codec_type == AVMEDIA_TYPE_ATTACHMENT) &&
         avformat_write_header(trial.get(), nullptr) >= 0;
}

// A plane with no padding goes out from where it lies. The muxer would copy it, a tenth of a run.
int WriteY4mFrame(AVIOContext& io, const AVFrame& frame) {
  avio_printf(&io, "FRAME\n");
  for (int p = 0; p < DescriptorOf(frame).nb_components; ++p) {
    const auto [width, height] = SizeOf(frame, p);
    io.direct = frame.linesize[p] == width;
    const int rows = io.direct ? std::max(io.buffer_size / width, 1) : 1;
    for (int y = 0; y < height; y += rows) {
      avio_write(&io, RowOf(frame, y, p), width * std::min(rows, height - y));
    }
  }
  avio_flush(&io);
  return io.error;
}

}  // namespace

Output::Output(const OutputRequest& request)
    : request_(request),
      container_(ContainerOf(request_.name)),
      numbered_(container_ == kPng && request.may_number && Numbered(request_.name, 1)),
      format_(NewFormat(container_)) {
  const fs::path first = numbered_ ? *Numbered(request.name, 1) : request.name;
  if (numbered_) folder_ = MakeFolder(fs::absolute(first).parent_path());
  files_.emplace_back(first, request.permission);
}

FramePtr Output::AddVideo(const AVStream& source, const AVFrame& first, AVRational rate) {
  FramePtr model = NearestIn(container_, first, request_.warnings);
  CodecPtr encoder =
      OpenEncoder(container_, *model, rate, takes_many_frames() ? request_.threads : 1);
  if (!encoder) files_[0].Refuse("this FFmpeg has no lossless encoder for such a picture in it");
  AVStream& stream = AddStream(*format_, source, encoder.get());
  stream.avg_frame_rate = rate;
  stream.sample_aspect_ratio = first.sample_aspect_ratio;
  lanes_[source.index] = {&stream, stream.time_base, std::move(encoder)};
  return model;
}

void Output::AddOther(const AVStream& source) {
  const AVMediaType type = source.codecpar->codec_type;
  const bool may = takes_many_tracks() && type != AVMEDIA_TYPE_VIDEO && type != AVMEDIA_TYPE_DATA;
  const bool copied = may && CanCopy(container_, source);
  auto recoder = may && !copied ? Recoder::For(source, container_ == kMp4) : std::nullopt;
  if (!copied && !recoder) return request_.warnings.Lose(Describe(source));
  AVStream& stream = AddStream(*format_, source, recoder ? &recoder->encoder() : nullptr);
  lanes_[source.index] = {&stream, stream.time_base, nullptr, 0, std::move(recoder)};
}

void Output::Begin(const AVFormatContext& source) {
  CopyTags(source.metadata, &format_->metadata);
  if (container_ == kY4m && source.nb_chapters > 0) request_.warnings.Lose("chapters");
  for (const AVChapter* const chapter : std::span(source.chapters, source.nb_chapters)) {
    auto* const copy = Check(static_cast<AVChapter*>(av_memdup(chapter, sizeof(AVChapter))));
    copy->metadata = nullptr;
    CopyTags(chapter->metadata, &copy->metadata);
    av_dynarray_add(&format_->chapters, reinterpret_cast<int*>(&format_->nb_chapters), copy);
  }
  format_->avoid_negative_ts = 0;                // It would move the frames.
  format_->max_interleave_delta = AV_TIME_BASE;  // Frames wait no longer for a silent track.
  format_->pb = files_[0].Open();
  files_[0].Expect(avformat_write_header(format_.get(), nullptr));
}

void Output::WriteFrame(int track, AVFrame& frame) {
  Lane& lane = lanes_.at(track);
  lane.duration = DurationOf(frame);
  if (container_ == kY4m) {
    if (frames_ == 0) start_ = frame.pts;
    const double position =
        static_cast<double>(frame.pts - start_) * av_q2d(av_div_q(frame.time_base, lane.time_base));
    const bool astray = std::abs(position - frames_++) > 0.75;
    if (astray) request_.warnings.Lose("the variable frame rate");
    return files_[0].Expect(WriteY4mFrame(*format_->pb, frame));
  }
  // A new frame leaves behind the colour tags, which would make viewers change a PNG's pixels.
  FramePtr bare;
  if (frame.format != lane.encoder->pix_fmt || container_ == kPng) {
    bare = NewFrame(lane.encoder->pix_fmt, frame.width, frame.height);
    bare->pts = frame.pts;
    bare->color_range = frame.color_range;
    bare = Convert(frame, std::move(bare));
  }
  Encode(*lane.encoder, bare ? bare.get() : &frame, [&](AVPacket& coded) { Write(lane, coded); });
}

void Output::WritePacket(AVPacket& packet) {
  if (!lanes_.contains(packet.stream_index)) return;
  Lane& lane = lanes_.at(packet.stream_index);
  if (!lane.recoder) return Write(lane, packet);
  const auto sink = [&](AVPacket& coded) { Write(lane, coded); };
  if (!lane.recoder->Recode(&packet, sink)) request_.warnings.Lose(kUndecoded);
}

void Output::End() {
  for (auto& [track, lane] : lanes_) {
    const auto sink = std::bind_front(&Output::Write, this, std::ref(lane));
    if (lane.encoder) Encode(*lane.encoder, nullptr, sink);
    if (lane.recoder && !lane.recoder->Recode(nullptr, sink)) request_.warnings.Lose(kUndecoded);
  }
  files_.back().Expect(av_write_trailer(format_.get()));
  files_.back().Close();
}

void Output::WriteStill(AVFrame& frame) {
  frame.time_base = {1, 1};
  AddVideo({}, frame, {1, 1});
  Begin({});
  WriteFrame(0, frame);
  End();
}

void Output::Commit() const { std::ranges::for_each(files_, &OutputFile::Commit); }

void Output::Write(Lane& lane, AVPacket& packet) {
  if (numbered_ && ++frames_ > 1) {
    files_.back().Close();
    format_->pb =
        files_.emplace_back(*Numbered(request_.name, frames_), request_.permission).Open();
  }
  if (lane.encoder != nullptr) packet.duration = lane.duration;
  av_packet_rescale_ts(&packet, lane.time_base, lane.stream->time_base);
  packet.stream_index = lane.stream->index;
  if (lane.encoder == nullptr && !Schedule(lane, packet)) return;
  files_.back().Expect(av_interleaved_write_frame(format_.get(), &packet));
}

// Makes the times of other tracks rise. Returns whether the packet is wanted.
bool Output::Schedule(Lane& lane, AVPacket& packet) const {
  // MP4 can hide what comes before zero. Matroska can only for a codec's own delay.
  const AVCodecParameters& coded = *lane.stream->codecpar;
  const AVRational sample = {1, std::max(coded.sample_rate, 1)};
  const std::int64_t delay = av_rescale_q(coded.initial_padding, sample, lane.stream->time_base);
  if (container_ != kMp4) lane.least_time = std::max(lane.least_time, -delay);
  if (packet.pts == AV_NOPTS_VALUE) packet.pts = lane.next_time;
  const bool hidden = packet.pts >= lane.least_time && packet.pts < 0;
  if ((packet.flags & AV_PKT_FLAG_DISCARD) != 0 && !hidden) return false;
  packet.dts = packet.pts = std::max(packet.pts, lane.least_time);
  lane.least_time = packet.pts + (container_ == kMp4 ? 1 : 0);
  lane.next_time = packet.pts + packet.duration;
  return true;
}

}  // namespace dctsim::tool
