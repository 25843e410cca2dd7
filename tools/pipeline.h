// A GStreamer pipeline that runs to its end, or throws the cause.

#ifndef DCTSIM_TOOLS_PIPELINE_H_
#define DCTSIM_TOOLS_PIPELINE_H_

#include <gst/gst.h>

#include <atomic>
#include <exception>
#include <functional>
#include <list>
#include <mutex>
#include <string>
#include <vector>

#include "console.h"
#include "owned.h"

namespace dctsim::tool {

class Pipeline {
 public:
  Pipeline();
  Pipeline(const Pipeline&) = delete;
  Pipeline& operator=(const Pipeline&) = delete;
  ~Pipeline() { Halt(); }

  GstElement* get() const { return pipeline_.get(); }

  // Adds an element, or throws the name of the one that is not installed.
  GstElement* Add(const char* factory) const;
  GstElement* AddCapsFilter(GstCaps* caps) const;
  // Swallows a stream, and holds nothing up.
  GstElement* AddDrain() const;

  // Links the elements in turn, and brings them to the pipeline's state.
  static void Link(const std::vector<GstElement*>& chain);
  static void Link(GstPad* pad, GstElement* element);

  // The probe may throw, as may `action`: from any thread, that ends the run.
  using Probe = std::function<GstPadProbeReturn(GstPad* pad, GstPadProbeInfo* info)>;
  void Watch(GstElement* element, const char* pad, GstPadProbeType type, Probe probe);
  void Guard(const std::function<void()>& action);

  // Ends the run early, and well.
  void Finish();
  // Says that data still moves. A run that shows no sign of that for a minute is given up.
  void Pulse() { ++pulses_; }

  // Hands each message to `listen`, and calls `tick` a few times a second. Afterwards, no thread of
  // the pipeline runs. The text of an element's error comes after `context`.
  void Run(const std::string& context, const std::function<void(GstMessage*)>& listen,
           const std::function<void()>& tick = {});

 private:
  struct Watcher {
    Pipeline* pipeline;
    Probe probe;
  };

  void Await(const std::string& context, const std::function<void(GstMessage*)>& listen,
             const std::function<void()>& tick);
  void Halt() const { gst_element_set_state(get(), GST_STATE_NULL); }

  std::mutex mutex_;
  std::list<Watcher> watchers_;
  std::exception_ptr failure_;
  std::atomic<unsigned> pulses_ = 0;
  ObjectPtr<GstElement> pipeline_;
};

// Of an error or a warning.
std::string TextOf(GstMessage* message);

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_PIPELINE_H_
