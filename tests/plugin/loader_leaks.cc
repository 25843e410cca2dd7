// GLib allocates its first table of quarks while the loader runs, and drops it on purpose when it
// grows. A suppression could tell that from our own leaks only with the slow unwinder, since GLib
// has no frame pointers. So leak checks begin once the libraries are loaded.

#ifdef DCTSIM_LEAK_CHECKS
#include <sanitizer/lsan_interface.h>

namespace {

[[gnu::section(".preinit_array"), gnu::used]] void (*const kBeforeLibraries)() = __lsan_disable;
[[gnu::constructor]] void AfterLibraries() { __lsan_enable(); }

}  // namespace
#endif
