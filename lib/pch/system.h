// The slowest of the system's headers. No source relies on this.

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <functional>
#include <memory>
#include <mutex>
#include <numeric>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#ifdef __x86_64__
#include <x86intrin.h>
#endif
