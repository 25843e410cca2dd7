// The slowest of the system's headers, for -Db_pch=true. No source relies on this.

#include <algorithm>
#include <chrono>
#include <cmath>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#ifdef __x86_64__
#include <x86intrin.h>
#endif
