// Owning pointers to GStreamer's objects.

#ifndef DCTSIM_TESTS_SUPPORT_OWNED_H_
#define DCTSIM_TESTS_SUPPORT_OWNED_H_

#include <gst/gst.h>

#include <memory>

namespace dctsim::test {

struct MiniObjectUnref {
  template <class T>
  void operator()(T* object) const {
    gst_mini_object_unref(GST_MINI_OBJECT_CAST(object));
  }
};
using BufferPtr = std::unique_ptr<GstBuffer, MiniObjectUnref>;
using MessagePtr = std::unique_ptr<GstMessage, MiniObjectUnref>;
using SamplePtr = std::unique_ptr<GstSample, MiniObjectUnref>;

struct ObjectUnref {
  void operator()(gpointer object) const { gst_object_unref(object); }
};
template <class T>
using ObjectPtr = std::unique_ptr<T, ObjectUnref>;

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_OWNED_H_
