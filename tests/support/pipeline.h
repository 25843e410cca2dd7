// A whole pipeline that runs on its own threads, and ends in appsinks.

#ifndef DCTSIM_TESTS_SUPPORT_PIPELINE_H_
#define DCTSIM_TESTS_SUPPORT_PIPELINE_H_

#include <string>

#include "support/harness.h"

namespace dctsim::test {

class Pipeline {
 public:
  explicit Pipeline(const std::string& launch);
  Pipeline(const Pipeline&) = delete;
  Pipeline& operator=(const Pipeline&) = delete;
  ~Pipeline();

  GstElement* get() const { return pipeline_; }
  GstElement* Find(const std::string& name) const;  // Owned by the pipeline.

  // Makes the sink named "out" accept video meta and crop meta.
  void AcceptMetas() const;

  // Plays until the named appsink sees the end, and returns the visible part of its frames. Throws
  // if frames stop coming before that.
  Clip Collect(const std::string& sink = "out") const;

 private:
  GstElement* pipeline_;
};

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_PIPELINE_H_
