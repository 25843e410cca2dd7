#include "pipeline.h"

#include <chrono>
#include <cstring>
#include <stdexcept>
#include <utility>

namespace dctsim::tool {
namespace {

constexpr std::chrono::seconds kPatience(60);
constexpr std::chrono::milliseconds kTick(100);

}  // namespace

std::string TextOf(GstMessage* message) {
  g_autoptr(GError) error = nullptr;
  g_autofree gchar* debug = nullptr;
  (GST_MESSAGE_TYPE(message) == GST_MESSAGE_ERROR
       ? gst_message_parse_error
       : gst_message_parse_warning)(message, &error, &debug);
  std::string text = error->message;
  if (text.ends_with('.')) text.pop_back();
  // Many texts are only a category. The cause then follows the place in the source, on a line of
  // its own.
  const char* const cause = debug != nullptr ? std::strrchr(debug, '\n') : nullptr;
  return cause != nullptr && cause[1] != '\0' ? text + " (" + (cause + 1) + ")" : text;
}

Pipeline::Pipeline() : pipeline_(GST_ELEMENT(gst_object_ref_sink(gst_pipeline_new(nullptr)))) {}

GstElement* Pipeline::Add(const char* factory) const {
  GstElement* const element = gst_element_factory_make(factory, nullptr);
  if (element == nullptr) {
    throw std::runtime_error(std::string("the GStreamer element ") + factory + " is not installed");
  }
  gst_bin_add(GST_BIN(get()), element);
  return element;
}

GstElement* Pipeline::AddCapsFilter(GstCaps* caps) const {
  GstElement* const filter = Add("capsfilter");
  g_object_set(filter, "caps", caps, nullptr);
  return filter;
}

GstElement* Pipeline::AddDrain() const {
  GstElement* const sink = Add("fakesink");
  g_object_set(sink, "async", FALSE, "enable-last-sample", FALSE, nullptr);
  return sink;
}

void Pipeline::Link(const std::vector<GstElement*>& chain) {
  for (std::size_t i = chain.size(); i-- > 0;) {
    if (i + 1 < chain.size() && !gst_element_link(chain[i], chain[i + 1])) {
      throw std::runtime_error(std::string("cannot link ") + GST_OBJECT_NAME(chain[i]) + " to " +
                               GST_OBJECT_NAME(chain[i + 1]));
    }
    gst_element_sync_state_with_parent(chain[i]);
  }
}

void Pipeline::Link(GstPad* pad, GstElement* element) {
  g_autoptr(GstPad) sink = gst_element_get_static_pad(element, "sink");
  gst_element_sync_state_with_parent(element);
  if (gst_pad_link(pad, sink) != GST_PAD_LINK_OK) {
    throw std::runtime_error(std::string("cannot link a track to ") + GST_OBJECT_NAME(element));
  }
}

void Pipeline::Watch(GstElement* element, const char* pad, GstPadProbeType type, Probe probe) {
  g_autoptr(GstPad) watched = gst_element_get_static_pad(element, pad);
  const std::scoped_lock lock(mutex_);
  gst_pad_add_probe(
      watched, type,
      [](GstPad* at, GstPadProbeInfo* info, gpointer data) {
        Watcher& watcher = *static_cast<Watcher*>(data);
        GstPadProbeReturn result = GST_PAD_PROBE_DROP;
        watcher.pipeline->Guard([&] { result = watcher.probe(at, info); });
        return result;
      },
      &watchers_.emplace_back(Watcher{this, std::move(probe)}), nullptr);
}

void Pipeline::Guard(const std::function<void()>& action) {
  try {
    action();
  } catch (const std::exception&) {
    {
      const std::scoped_lock lock(mutex_);
      if (!failure_) failure_ = std::current_exception();
    }
    Finish();
  }
}

void Pipeline::Finish() {  // NOLINT(readability-make-member-function-const): it posts to the bus.
  gst_element_post_message(
      get(), gst_message_new_application(GST_OBJECT(get()), gst_structure_new_empty("finish")));
}

void Pipeline::Run(const std::string& context, const std::function<void(GstMessage*)>& listen,
                   const std::function<void()>& tick) {
  try {
    gst_element_set_state(get(), GST_STATE_PLAYING);
    Await(context, listen, tick);
  } catch (...) {
    Halt();
    throw;
  }
  Halt();
  ThrowIfInterrupted();
  if (failure_) std::rethrow_exception(failure_);
}

void Pipeline::Await(const std::string& context, const std::function<void(GstMessage*)>& listen,
                     const std::function<void()>& tick) {
  using Clock = std::chrono::steady_clock;
  g_autoptr(GstBus) bus = gst_element_get_bus(get());
  Clock::time_point next_tick = Clock::now();
  unsigned pulses = pulses_;
  // Ticks are counted, so that time spent suspended is not.
  for (int quiet_ticks = 0; quiet_ticks < kPatience / kTick;) {
    ThrowIfInterrupted();
    if (const MiniPtr<GstMessage> message{
            gst_bus_timed_pop(bus, std::chrono::nanoseconds(kTick).count())}) {
      if (GST_MESSAGE_TYPE(message.get()) == GST_MESSAGE_ERROR) {
        throw std::runtime_error(context + ": " + TextOf(message.get()));
      }
      if (GST_MESSAGE_TYPE(message.get()) == GST_MESSAGE_EOS ||
          gst_message_has_name(message.get(), "finish")) {
        return;
      }
      listen(message.get());
    }
    if (Clock::now() < next_tick) continue;
    next_tick = Clock::now() + kTick;
    quiet_ticks = std::exchange(pulses, pulses_) == pulses_ ? quiet_ticks + 1 : 0;
    if (tick) tick();
  }
  throw std::runtime_error(context + ": nothing has moved for a minute");
}

}  // namespace dctsim::tool
