#ifndef DCTSIM_EXPORT_H_
#define DCTSIM_EXPORT_H_

// Marks the library's interface; every other symbol is hidden.
#define DCTSIM_EXPORT __attribute__((visibility("default")))

#endif  // DCTSIM_EXPORT_H_
