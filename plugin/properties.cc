#include "properties.h"

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include "property_types.h"

namespace dctsim::plugin {
namespace {

struct Property {
  std::function<GParamSpec*()> make_spec;
  std::function<void(const GValue* value, Values& values)> set;
  std::function<void(const Values& values, GValue* value)> get;
  bool rgb_only = false;
};

// A property's id is its place in this list, counting from 1.
const std::vector<Property>& AllProperties() {
  static const std::vector<Property> all = [] {
    std::vector<Property> list;
    declared::DeclareSettings([&](auto field, const Description& text, auto... range) {
      list.push_back({[=] { return MakeSpec(text, Values{}.*field, range...); },
                      [=](const GValue* value, Values& values) { FromValue(value, values.*field); },
                      [=](const Values& values, GValue* value) { ToValue(values.*field, value); },
                      text.applies == declared::Applies::kToRgb});
    });
    return list;
  }();
  return all;
}

}  // namespace

void InstallProperties(GObjectClass* object_class, Family family) {
  guint id = 0;
  for (const Property& property : AllProperties()) {
    ++id;
    if (property.rgb_only && family != Family::kRgb) continue;
    GParamSpec* const spec = property.make_spec();
    if (G_TYPE_IS_ENUM(spec->value_type) || G_TYPE_IS_FLAGS(spec->value_type)) {
      gst_type_mark_as_plugin_api(spec->value_type, {});
    }
    g_object_class_install_property(object_class, id, spec);
  }
}

void Properties::Set(guint id, const GValue* value) {
  const std::scoped_lock lock(mutex_);
  AllProperties()[id - 1].set(value, latest_);
  ++changes_;
  if (std::this_thread::get_id() == syncing_thread_) AllProperties()[id - 1].set(value, published_);
}

void Properties::Get(guint id, GValue* value) const {
  const std::scoped_lock lock(mutex_);
  AllProperties()[id - 1].get(latest_, value);
}

void Properties::Publish() {
  const std::scoped_lock lock(mutex_);
  published_ = latest_;
}

// All threads share an object's queue of notifications, and whichever thaws it last dispatches it.
// By then another may be halfway through its next g_object_set(). The queue is then frozen again,
// which shows in that a notification of our own does not come straight back. That set's thaw will
// publish.
std::span<GParamSpec*> Properties::Announce(GObject* object, std::span<GParamSpec*> specs) {
  static GParamSpec* const echo = g_param_spec_ref_sink(
      g_param_spec_boolean("echo", nullptr, nullptr, FALSE, G_PARAM_READABLE));
  thread_local const GObject* echoed = nullptr;
  thread_local bool asking = false;
  const auto end = std::remove(specs.begin(), specs.end(), echo);
  if (end != specs.end()) echoed = object;
  if (end == specs.begin() && asking) return {};

  std::unique_lock lock(mutex_);
  const std::uint64_t changes = changes_;
  lock.unlock();
  echoed = nullptr;
  const bool was_asking = std::exchange(asking, true);
  g_object_notify_by_pspec(object, echo);
  asking = was_asking;
  lock.lock();
  if (echoed == object && changes == changes_) published_ = latest_;
  return {specs.begin(), end};
}

void Properties::SyncControllers(GstObject* element, GstClockTime stream_time) {
  const auto set_syncing_thread = [this](std::thread::id thread) {
    const std::scoped_lock lock(mutex_);
    syncing_thread_ = thread;
  };
  set_syncing_thread(std::this_thread::get_id());
  gst_object_sync_values(element, stream_time);
  set_syncing_thread({});
}

Values Properties::Snapshot() const {
  const std::scoped_lock lock(mutex_);
  return published_;
}

}  // namespace dctsim::plugin
