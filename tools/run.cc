// One pass over the input, through the elements.

#include "commands.h"
#include "element.h"

namespace dctsim::tool {
namespace {

// By then, a video mode has a history.
constexpr int kComparedFrame = 10;

using Form = std::array<int, 3>;
Form FormOf(const AVFrame& frame) { return {frame.format, frame.width, frame.height}; }

FramePtr Fit(FramePtr frame, const AVFrame& model) {
  const auto colours = [](const AVFrame& each) {
    const GstVideoColorimetry all = VideoInfoOf(each).colorimetry;
    return std::tuple(FormOf(each), all.range, all.matrix);
  };
  if (colours(*frame) == colours(model)) return frame;
  FramePtr to = NewFrame(FormatOf(model), model.width, model.height, frame.get());
  to->color_range = model.color_range;
  to->colorspace = model.colorspace;
  return Convert(*frame, std::move(to));
}

FramePtr SideBySide(const AVFrame& left, const AVFrame& right) {
  Layout layout = Layout::Of(left);
  if (layout.colours == Colours::kYuv) layout.colours = Colours::kRgb;
  FramePtr pair = NewFrame(layout.Plain(), 2 * left.width, left.height);
  pair->color_range = layout.colours == Colours::kRgb ? AVCOL_RANGE_JPEG : left.color_range;
  FramePtr half = Share(*pair);
  half->width = left.width;
  half = Convert(left, std::move(half));
  half->data[0] += left.width * DescriptorOf(*pair).comp[0].step;
  Convert(right, std::move(half));
  return pair;
}

class Pass {
 public:
  explicit Pass(Job& job) : job_(job) {
    // A still is a clip of one frame, however often it is shown.
    const bool single = job.input.still() || !job.output.takes_many_frames();
    if (single) job.assignments.emplace_back("gop-size", "1");
    std::map<int, Input::Video>& videos = job.input.videos();
    if (!job.output.takes_many_tracks()) videos.erase(std::next(videos.begin()), videos.end());
    const AVFormatContext& source = job.input.format();
    for (const auto& [track, video] : videos) {
      FramePtr model = job.output.AddVideo(*source.streams[track], *video.frames[0], video.rate);
      Element element(*model, video.rate, job.assignments, lanes_.empty() ? &figures_ : nullptr,
                      job.warnings);
      lanes_.emplace(track, Lane{FormOf(*video.frames[0]), std::move(model), std::move(element)});
    }
    for (const AVStream* const stream : StreamsOf(source)) {
      if (!lanes_.contains(stream->index)) job.output.AddOther(*stream);
    }
    job.output.Begin(source);
  }

  Figures Run() {
    const int tracks = static_cast<int>(job_.input.format().nb_streams);
    const int showings = job_.input.still() && job_.output.takes_many_frames() ? job_.repeat : 1;
    while (std::optional<Input::Item> item = job_.input.Next()) {
      auto& [track, frame, packet] = *item;
      if (track >= tracks) {
        job_.warnings.Lose(Describe(*job_.input.format().streams[track]), " that begins later");
      } else if (packet != nullptr) {
        job_.output.WritePacket(*packet);
      } else if (!job_.output.takes_many_frames() && figures_.frames() > 0) {
        job_.warnings.Lose("the later frames");
        break;
      } else {
        for (int i = 1; i < showings; ++i, ++frame->pts) Process(track, Share(*frame));
        Process(track, std::move(frame));
      }
    }
    job_.output.End();
    if (job_.progress) ReplaceProgress("");
    if (job_.comparison != nullptr) job_.comparison->WriteStill(*SideBySide(*before_, *after_));
    return figures_;
  }

 private:
  struct Lane {
    Form form;  // Of the first frame, as it came.
    FramePtr model;
    Element element;
  };

  void Process(int track, FramePtr frame) {
    Lane& lane = lanes_.at(track);
    if (FormOf(*frame) != lane.form) job_.warnings.Lose("a later change of size or format");
    frame = Fit(std::move(frame), *lane.model);
    const bool first = track == lanes_.begin()->first;
    const bool compared = job_.comparison != nullptr && first && figures_.frames() < kComparedFrame;
    if (compared) before_ = Share(*frame);
    lane.element.Process(*frame);
    if (compared) after_ = Share(*frame);
    if (first && job_.progress) {
      const std::int64_t whole = job_.input.format().duration;
      const std::int64_t time = av_rescale_q(frame->pts, frame->time_base, kMicroseconds);
      ShowProgress(Text("frame ", figures_.frames(),
                        whole > time ? Text(", ", 100 * time / whole, "%") : ""));
    }
    job_.output.WriteFrame(track, *frame);
  }

  const Job& job_;
  Figures figures_;
  std::map<int, Lane> lanes_;
  FramePtr before_;
  FramePtr after_;
};

}  // namespace

Figures Run(Job job) { return Pass(job).Run(); }

}  // namespace dctsim::tool
