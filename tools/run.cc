#include "run.h"

extern "C" {
#include <libavutil/imgutils.h>
}

#include <algorithm>

#include "element.h"

namespace dctsim::tool {
namespace {

using Colours = Layout::Colours;

// By then, a video mode has a history.
constexpr int kComparedFrame = 10;

// A frame with no pixels: the nearest to `first` that the destination takes. A conversion comes
// before the damage, so that what is stored is exactly the damaged picture.
FramePtr ModelFor(const AVFrame& first, Capacity capacity, Warnings& warnings) {
  FramePtr model(Check(av_frame_alloc()));
  Check(av_frame_copy_props(model.get(), &first));
  Layout layout = Layout::Of(first);
  if (layout.alpha && !capacity.alpha) warnings.Lose("alpha");
  layout.alpha &= capacity.alpha;
  if (layout.colours == Colours::kRgb && !capacity.rgb) {
    warnings.Lose("RGB (it is coded as YUV)");
    layout = {Colours::kYuv, layout.alpha, true, true};
    model->color_range = AVCOL_RANGE_MPEG;
    model->colorspace = AVCOL_SPC_UNSPECIFIED;
  } else if (layout.colours == Colours::kYuv ? !capacity.yuv
                                             : layout.alpha && !capacity.grey_with_alpha) {
    if (layout.colours == Colours::kYuv) warnings.Lose("YUV (it is coded as RGB)");
    layout.colours = Colours::kRgb;
    model->color_range = AVCOL_RANGE_JPEG;
  }
  model->format = layout.Plain();
  model->width = first.width;
  model->height = first.height;
  return model;
}

FramePtr Fit(FramePtr frame, const AVFrame& model) {
  const auto colours = [](const AVFrame& each) {
    const GstVideoColorimetry all = VideoInfoOf(each).colorimetry;
    return std::tuple(each.format, each.width, each.height, all.range, all.matrix);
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
  for (const AVFrame* const side : {&left, &right}) {
    FramePtr half(Check(av_frame_clone(pair.get())));
    half->width = left.width;
    if (side == &right) half->data[0] += av_image_get_linesize(layout.Plain(), left.width, 0);
    Convert(*side, std::move(half));
  }
  return pair;
}

class Pass {
 public:
  explicit Pass(Job& job) : job_(job), capacity_(job.destination.capacity()) {
    // A still is a clip of one frame, however often it is shown.
    if (job.input.still() || !capacity_.many_frames) job.assignments.Add("gop-size", "1");
    std::map<int, Input::Video>& videos = job.input.videos();
    if (!capacity_.many_videos) videos.erase(std::next(videos.begin()), videos.end());
    const AVFormatContext& source = job.input.format();
    for (const auto& [track, video] : videos) {
      const AVFrame& first = *video.frames[0];
      Lane& lane = lanes_[track];
      lane.form = FormOf(first);
      lane.model = ModelFor(first, capacity_, job.warnings);
      lane.element.emplace(*lane.model, video.rate, job.assignments,
                           lanes_.size() == 1 ? &outcome_.figures : nullptr, job.warnings);
      job.destination.AddVideo(*source.streams[track], *lane.model, video.rate);
    }
    for (const AVStream* const stream : StreamsOf(source)) {
      if (!lanes_.contains(stream->index) && !job.destination.AddOther(*stream)) {
        job.warnings.Lose(Describe(*stream));
      }
    }
    job.destination.Begin(source);
  }

  Outcome Run() {
    const int tracks = static_cast<int>(job_.input.format().nb_streams);
    while (std::optional<Input::Item> item = job_.input.Next()) {
      if (item->track >= tracks) {
        job_.warnings.Lose(Describe(*job_.input.format().streams[item->track]),
                           " that begins later");
      } else if (item->packet != nullptr) {
        job_.destination.WritePacket(*item->packet);
      } else if (!capacity_.many_frames && outcome_.figures.frames() > 0) {
        job_.warnings.Lose("the later frames");
        break;
      } else {
        for (int i = 1; i < job_.repeat && job_.input.still() && capacity_.many_frames; ++i) {
          Process(item->track, FramePtr(Check(av_frame_clone(item->frame.get()))));
          ++item->frame->pts;
        }
        Process(item->track, std::move(item->frame));
      }
    }
    job_.destination.End();
    if (job_.progress) ClearProgress();
    if (job_.compare) outcome_.comparison = SideBySide(*before_, *after_);
    return std::move(outcome_);
  }

 private:
  using Form = std::array<int, 3>;
  static Form FormOf(const AVFrame& frame) { return {frame.format, frame.width, frame.height}; }

  struct Lane {
    Form form = {};
    FramePtr model;
    std::optional<Element> element;
  };

  void Process(int track, FramePtr frame) {
    Lane& lane = lanes_.at(track);
    if (FormOf(*frame) != lane.form) job_.warnings.Lose("a later change of size or format");
    frame = Fit(std::move(frame), *lane.model);
    const bool first = track == lanes_.begin()->first;
    const bool compared = job_.compare && first && outcome_.figures.frames() < kComparedFrame;
    if (compared) before_.reset(Check(av_frame_clone(frame.get())));
    lane.element->Process(*frame);
    if (compared) after_.reset(Check(av_frame_clone(frame.get())));
    if (first && job_.progress) {
      const std::int64_t duration = job_.input.format().duration;
      const std::int64_t time = av_rescale_q(frame->pts, frame->time_base, {1, AV_TIME_BASE});
      ShowProgress(Text("frame ", outcome_.figures.frames(),
                        duration > time ? Text(", ", 100 * time / duration, "%") : ""));
    }
    job_.destination.WriteFrame(track, *frame);
  }

  const Job& job_;
  Capacity capacity_;
  Outcome outcome_;
  std::map<int, Lane> lanes_;
  FramePtr before_;
  FramePtr after_;
};

}  // namespace

Outcome Run(Job job) { return Pass(job).Run(); }

}  // namespace dctsim::tool
