// The elements' properties, and their values as each thread sees them.

#ifndef DCTSIM_PLUGIN_PROPERTIES_H_
#define DCTSIM_PLUGIN_PROPERTIES_H_

#include <gst/gst.h>

#include <cstdint>
#include <mutex>
#include <span>
#include <thread>

#include "declarations.h"
#include "formats.h"

namespace dctsim::plugin {

using declared::Values;

void InstallProperties(GObjectClass* object_class, Family family);

// A frame takes one snapshot. Values join it when GObject announces them, so those set in one call
// of g_object_set() reach the same frame.
class Properties {
 public:
  // Throws std::invalid_argument for a bad table, and keeps the previous one.
  void Set(guint id, const GValue* value);
  void Get(guint id, GValue* value) const;
  void Publish();

  // Call when GObject dispatches notifications. Publishes, unless a set is under way. Returns those
  // notifications that are for others to hear, reordering `specs` to do so.
  std::span<GParamSpec*> Announce(GObject* object, std::span<GParamSpec*> specs);

  // Applies the control bindings. Their values are for this frame, so they wait for nothing.
  void SyncControllers(GstObject* element, GstClockTime stream_time);

  Values Snapshot() const;

 private:
  mutable std::mutex mutex_;
  Values latest_;
  std::uint64_t changes_ = 0;  // To `latest_`.
  Values published_;
  std::thread::id syncing_thread_;
};

}  // namespace dctsim::plugin

#endif  // DCTSIM_PLUGIN_PROPERTIES_H_
