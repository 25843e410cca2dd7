// Takes frames through the dctsim or the dctsimrgb element, in place and on the caller's thread.

#ifndef DCTSIM_TOOLS_ELEMENT_H_
#define DCTSIM_TOOLS_ELEMENT_H_

#include "assignments.h"
#include "figures.h"
#include "frames.h"

namespace dctsim::tool {

class Element {
 public:
  // All frames have the format and the size of the first. With no `figures`, it does not measure.
  Element(const AVFrame& first, AVRational rate, const Assignments& assignments, Figures* figures,
          Warnings& warnings);
  Element(const Element&) = delete;
  Element& operator=(const Element&) = delete;
  ~Element() { gst_element_set_state(element_.get(), GST_STATE_NULL); }

  void Process(AVFrame& frame);

 private:
  ObjectPtr<GstBus> bus_{gst_bus_new()};
  ObjectPtr<GstPad> source_ = Own(gst_pad_new("src", GST_PAD_SRC));
  ObjectPtr<GstPad> sink_ = Own(gst_pad_new("sink", GST_PAD_SINK));
  ObjectPtr<GstElement> element_;
  GstVideoInfo info_;
  Figures* figures_;
  Warnings& warnings_;
};

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_ELEMENT_H_
