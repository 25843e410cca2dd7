#include "quantize/zigzag.h"

#include "checks/require.h"
#include "dctsim/quantize.h"
#include "frame/block.h"

namespace dctsim {

std::vector<int> ZigzagOrder(int n) {
  RequireRange("n", n, 1, kMaxBlockSize);
  std::vector<int> order;
  WalkZigzag(n, [&order](int /*position*/, int index) { order.push_back(index); });
  return order;
}

}  // namespace dctsim
