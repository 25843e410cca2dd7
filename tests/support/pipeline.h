// A whole pipeline that runs on its own threads, and ends in appsinks.

#ifndef DCTSIM_TESTS_SUPPORT_PIPELINE_H_
#define DCTSIM_TESTS_SUPPORT_PIPELINE_H_

#include <string>

#include "support/buffers.h"

namespace dctsim::test {

class Pipeline {
 public:
  explicit Pipeline(const std::string& launch);
  Pipeline(const Pipeline&) = delete;
  Pipeline& operator=(const Pipeline&) = delete;
  ~Pipeline() { gst_element_set_state(get(), GST_STATE_NULL); }

  GstElement* get() const { return pipeline_.get(); }
  ObjectPtr<GstElement> Find(const std::string& name) const;

  // Makes the sink named "out" accept video meta and crop meta.
  void AcceptMetas() const;

  // Plays until the named appsink sees the end, and returns the visible part of its frames. Throws
  // if frames stop coming before that.
  Clip Collect(const std::string& sink = "out") const;

 private:
  ObjectPtr<GstElement> pipeline_;
};

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_PIPELINE_H_
