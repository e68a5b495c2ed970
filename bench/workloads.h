// The chains that the benchmarks run.
#pragma once

#include <functional>

#include "trace/reader.h"

namespace dexspec::bench {

/// A chain in two parts. Blocks are made when asked for, since a million orders would fill the
/// memory that is being measured.
struct Workload {
  trace::Header header;
  std::size_t setup_blocks = 0;  ///< These come first and are not timed.
  std::size_t timed_blocks = 0;
  std::size_t orders = 0;  ///< Placed in the timed blocks. A liquidation counts as one.
  /// Gives the transactions of each block. Call it for every index, in order, on a fresh copy.
  std::function<std::vector<Transaction>(std::size_t index)> transactions;

  /// Blocks are one second apart.
  Block block(std::size_t index);
};

/// The recorded workload, with its trading blocks played `rounds` times. The other workloads take
/// their accounts and markets from it.
Workload market_makers(const trace::Trace& recorded, std::size_t rounds);

/// A spot book of `resting` orders, ten to a price. Each timed order replaces a random one of
/// them, and one in twenty trades at the top of the book.
Workload deep_book(const trace::Trace& recorded, std::size_t resting, std::size_t timed_orders);

/// The price falls, and a thousand long positions are liquidated, a hundred in each block.
Workload liquidation_wave(const trace::Trace& recorded);

}  // namespace dexspec::bench
