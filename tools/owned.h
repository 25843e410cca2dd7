// Owning pointers to GLib's and GStreamer's objects.

#ifndef DCTSIM_TOOLS_OWNED_H_
#define DCTSIM_TOOLS_OWNED_H_

#include <gst/gst.h>

#include <memory>

namespace dctsim::tool {

struct ObjectUnref {
  void operator()(gpointer object) const { g_object_unref(object); }
};
template <class T>
using ObjectPtr = std::unique_ptr<T, ObjectUnref>;

// Of a new object, which has a floating reference.
template <class T>
ObjectPtr<T> Own(T* object) {
  return ObjectPtr<T>(static_cast<T*>(gst_object_ref_sink(object)));
}

struct MiniObjectUnref {
  template <class T>
  void operator()(T* object) const {
    gst_mini_object_unref(GST_MINI_OBJECT_CAST(object));
  }
};
template <class T>
using MiniPtr = std::unique_ptr<T, MiniObjectUnref>;

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_OWNED_H_
