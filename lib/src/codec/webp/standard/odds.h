// The standard's chances, in 256ths, that a branch is not taken.

#ifndef DCTSIM_SRC_CODEC_WEBP_STANDARD_ODDS_H_
#define DCTSIM_SRC_CODEC_WEBP_STANDARD_ODDS_H_

#include "codec/webp/standard/macroblock.h"

namespace dctsim::webp {

// Of tokens, for each of 4 kinds of block, 8 bands and 3 contexts.
inline constexpr int kBranchesInContext = 11;
inline constexpr int kTokenBranches = 4 * 8 * 3 * kBranchesInContext;
using TokenOdds = std::array<std::uint8_t, kTokenBranches>;

extern const TokenOdds kDefaultTokenOdds;  // Section 13.5.
extern const TokenOdds kTokenUpdateOdds;   // Section 13.4.

// Section 11.5: nine branches for each mode above and each mode to the left.
extern const std::array<std::uint8_t, std::size_t{9} * kSubblockModes * kSubblockModes>
    kSubblockModeOdds;

}  // namespace dctsim::webp

#endif  // DCTSIM_SRC_CODEC_WEBP_STANDARD_ODDS_H_
