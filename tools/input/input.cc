#include "input/input.h"

#include "input/stills.h"
#include "input/upright.h"

namespace dctsim::tool {
namespace {

constexpr AVRational kDefaultRate = {25, 1};
// How much of the other tracks is held while a further video has not begun.
constexpr std::int64_t kMaxBacklog = 100'000'000;

FramePtr InPlainFormat(FramePtr frame, Warnings& warnings) {
  const AVPixelFormat plain = Layout::Of(*frame).Plain();
  const AVPixFmtDescriptor& format = DescriptorOf(*frame);
  if (std::string_view(format.name).starts_with("yuvj")) frame->color_range = AVCOL_RANGE_JPEG;
  if (frame->format == plain && frame->linesize[0] > 0) return frame;
  const int depth = format.comp[0].depth;
  if (depth > 8) warnings.Lose(depth, " bits a sample");
  const bool resampled = format.log2_chroma_w > 1 || format.log2_chroma_h > format.log2_chroma_w;
  if (resampled) warnings.Lose("the chroma format ", format.name);
  const bool cut =
      depth > 8 && (format.flags & (AV_PIX_FMT_FLAG_FLOAT | AV_PIX_FMT_FLAG_BAYER)) == 0;
  return cut && !resampled ? Repack(*frame, plain) : Convert(*frame, plain);
}

// Takes back a claim of grey, and makes one of alpha, if a frame in BGR0 or BGRA calls for it.
void Survey(const AVFrame& frame, Layout& layout) {
  for (std::ptrdiff_t y = 0; y < frame.height; ++y) {
    const std::uint8_t* pixel = RowOf(frame, y);
    for (int x = 0; x < frame.width; ++x, pixel += 4) {
      if (pixel[0] != pixel[1] || pixel[1] != pixel[2]) layout.colours = Colours::kRgb;
      layout.alpha |= frame.format == AV_PIX_FMT_BGRA && pixel[3] != 255;
    }
  }
}

}  // namespace

Input::Input(const fs::path& name, int threads, Warnings& warnings, bool scans) try
    : name_(name), warnings_(warnings), demuxer_(name, complaints_) {
  const AVDictionaryEntry* const brand = av_dict_get(format().metadata, "major_brand", nullptr, 0);
  const bool heif = brand != nullptr && av_match_name(brand->value, "avif,mif1,heic") != 0;
  if (demuxer_.has_images() || demuxer_.Is("gif,ico,mjpeg") || heif) {
    for (PacketPtr packet; backlog_.size() < 2 && (packet = demuxer_.Read());) {
      backlog_.push_back(std::move(packet));
    }
    // Cameras put previews and depth maps after a photo, and an icon comes in several sizes.
    ended_ = still_ = backlog_.size() < 2 || demuxer_.Is("ico") ||
                      (HasExtension(name_, "jpg,jpeg,jpe,jfif,mpo") && fs::exists(name_));
    if (still_ && backlog_.size() > 1) backlog_.pop_back();
  }

  std::string lack = "it has no video or image";
  for (AVStream* const stream : StreamsOf(format())) {
    const bool cover = (stream->disposition & AV_DISPOSITION_ATTACHED_PIC) != 0;
    if (stream->codecpar->codec_type != AVMEDIA_TYPE_VIDEO || cover) continue;
    lack = "no decoder is installed for " + Describe(*stream);
    CodecPtr decoder = NewDecoder(*stream);
    if (decoder == nullptr) continue;
    complaints_.Watch(*decoder);
    decoder->thread_count = still_ ? 1 : threads;
    if (avcodec_open2(decoder.get(), nullptr, nullptr) < 0) continue;
    const AVRational rate = av_guess_frame_rate(&demuxer_.format(), stream, nullptr);
    videos_.emplace(stream->index,
                    Video{std::move(decoder), rate.num > 0 && !still_ ? rate : kDefaultRate});
    lack = "it has no frame, or is cut short";
  }
  Prime();
  const std::string verdict = complaints_.Verdict();
  if (!verdict.empty() && (still_ || videos_.empty())) Fail(verdict);
  if (videos_.empty()) Fail(lack);
  Simplify(scans);
} catch (const std::exception& cause) {
  Fail("cannot decode ", name.string(), ": ", cause.what());
}

PacketPtr Input::Take() {
  if (backlog_.empty()) backlog_.push_back(ended_ ? nullptr : demuxer_.Read());
  PacketPtr packet = std::move(backlog_.front());
  backlog_.pop_front();
  ended_ |= packet == nullptr;
  return packet;
}

void Input::Prime() {
  const auto waits = [](const auto& video) { return video.second.frames.empty(); };
  std::deque<PacketPtr> held;
  for (std::int64_t bytes = 0; std::ranges::any_of(videos_, waits) &&
                               (bytes < kMaxBacklog || std::ranges::all_of(videos_, waits));) {
    PacketPtr packet = Take();
    if (packet == nullptr) {
      for (const auto& video : videos_) {
        if (waits(video)) Feed(video.first, nullptr);
      }
      break;
    }
    const auto video = videos_.find(packet->stream_index);
    if (video != videos_.end() && waits(*video)) {
      Feed(packet->stream_index, packet.get());
    } else {
      bytes += packet->size;
      held.push_back(std::move(packet));
    }
  }
  std::move(held.rbegin(), held.rend(), std::front_inserter(backlog_));
  std::erase_if(videos_, waits);
}

// GIF, BMP and their like have no grey, and alpha whether it is used or not. So the pixels tell.
void Input::Simplify(bool scans) {
  Video& video = videos_.begin()->second;
  const AVCodecID codec = video.decoder->codec_id;
  const bool gif = scans && demuxer_.Is("gif") && name_ != "-";
  if (!(still_ || gif) || Layout::Of(*video.frames[0]).colours != Colours::kRgb ||
      codec == AV_CODEC_ID_PNG || codec == AV_CODEC_ID_MJPEG || codec == AV_CODEC_ID_WEBP) {
    return;
  }
  Layout layout = {codec == AV_CODEC_ID_TIFF ? Colours::kRgb : Colours::kGrey};
  Survey(*video.frames[0], layout);
  if (!still_) {
    Input again(name_, 1, warnings_, false);
    while (const std::optional<Item> item = again.Next()) Survey(*item->frame, layout);
  }
  simplest_ = layout.Plain();
  for (FramePtr& frame : video.frames) frame = Repack(*frame, *simplest_);
}

void Input::Feed(int track, const AVPacket* packet) {
  AVCodecContext& decoder = *videos_.at(track).decoder;
  // A stream of JPEGs is a video like any other, and stays in YUV.
  if (packet != nullptr && (still_ || demuxer_.Is("image2") ||
                            (demuxer_.has_images() && decoder.codec_id != AV_CODEC_ID_MJPEG))) {
    if (FramePtr frame = DecodeStill(decoder.codec_id, *packet, warnings_)) {
      frame->best_effort_timestamp = packet->pts;
      return Add(track, std::move(frame));
    }
  }
  const int error = Decode(decoder, packet, [&](FramePtr frame) { Add(track, std::move(frame)); });
  if (error == AVERROR(ENOMEM)) Check(error);
  if (error < 0 && error != AVERROR_EOF) complaints_.Add(ErrorText(error));
}

void Input::Add(int track, FramePtr frame) {
  Video& video = videos_.at(track);
  AVStream& stream = *format().streams[track];
  CheckSize(frame->width, frame->height);
  const auto side = [&](AVFrameSideDataType type) { return av_frame_get_side_data(&*frame, type); };
  if (side(AV_FRAME_DATA_ICC_PROFILE) != nullptr) warnings_.Lose("the colour profile");
  frame->time_base = still_ ? av_inv_q(kDefaultRate) : stream.time_base;
  std::int64_t& duration = DurationOf(*frame);
  if (duration <= 0 || still_) {
    duration = std::max<std::int64_t>(av_rescale_q(1, av_inv_q(video.rate), frame->time_base), 1);
  }
  // A time that is unknown is the lowest of all.
  const bool rises = frame->best_effort_timestamp > video.last_time && !still_;
  video.last_time = frame->pts = rises ? frame->best_effort_timestamp : video.next_time;
  video.next_time = frame->pts + duration;
  frame->pict_type = AV_PICTURE_TYPE_NONE;
  frame->sample_aspect_ratio = av_guess_sample_aspect_ratio(nullptr, &stream, frame.get());
  if (frame->sample_aspect_ratio.num == 0) frame->sample_aspect_ratio = {1, 1};
  const AVFrameSideData* const own = side(AV_FRAME_DATA_DISPLAYMATRIX);
  const Turn turn = Turn::OfDisplayMatrix(own ? own->data : DisplayMatrixOf(stream), warnings_);
  av_frame_remove_side_data(frame.get(), AV_FRAME_DATA_DISPLAYMATRIX);
  frame = turn.Apply(InPlainFormat(std::move(frame), warnings_));
  video.frames.push_back(simplest_ ? Repack(*frame, *simplest_) : std::move(frame));
}

std::optional<Input::Item> Input::Next() try {
  for (bool drained = false;;) {
    for (auto& [track, video] : videos_) {
      if (video.frames.empty()) continue;
      Item item = {track, std::move(video.frames.front())};
      video.frames.pop_front();
      return item;
    }
    if (drained) break;
    if (PacketPtr packet = Take(); packet == nullptr) {
      drained = true;
      for (const auto& video : videos_) Feed(video.first, nullptr);
    } else if (videos_.contains(packet->stream_index)) {
      Feed(packet->stream_index, packet.get());
    } else {
      return Item{packet->stream_index, nullptr, std::move(packet)};
    }
  }
  if (const std::string verdict = complaints_.Verdict(); !verdict.empty()) {
    if (demuxer_.Is("image2")) Fail(verdict);
    warnings_.Note("the input may lack frames: ", verdict);
  }
  return std::nullopt;
} catch (const std::exception& cause) {
  Fail("cannot decode ", name_.string(), ": ", cause.what());
}

}  // namespace dctsim::tool
