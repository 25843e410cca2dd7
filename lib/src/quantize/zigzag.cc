#include "quantize/zigzag.h"

#include "block.h"
#include "dctsim/quantize.h"
#include "require.h"

namespace dctsim {

std::vector<int> ZigzagOrder(int n) {
  RequireRange("n", n, 1, kMaxBlockSize);
  std::vector<int> order;
  WalkZigzag(n, [&order](int /*position*/, int index) { order.push_back(index); });
  return order;
}

}  // namespace dctsim
