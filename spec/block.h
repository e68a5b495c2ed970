// One step of a chain: a block, and everything that a trace shows of its result.
#pragma once

#include <map>

#include "spec/event.h"
#include "spec/faults.h"
#include "spec/message.h"
#include "spec/response.h"
#include "spec/state.h"

namespace dexspec {

/// Atomic: all of its messages take effect, or none.
using Transaction = std::vector<Message>;

struct Block {
  std::int64_t height = 0;  ///< Counts up from 2.
  Time time{};
  std::vector<Transaction> txs;
};
BOOST_DESCRIBE_STRUCT(Block, (), (height, time, txs))

/// A success has code 0, a response for each message, and events. A failure has the other fields.
struct TransactionResult {
  std::uint32_t code = 0;
  std::string codespace;
  std::string log;  ///< Free text, never compared.
  std::vector<Response> responses;
  std::vector<Event> events;
};
BOOST_DESCRIBE_STRUCT(TransactionResult, (), (code, codespace, log, responses, events))

enum class ProposalResult : std::uint8_t { passed, failed };
BOOST_DESCRIBE_ENUM(ProposalResult, passed, failed)

/// The `expect` of a line of a trace.
struct BlockResult {
  std::vector<Event> begin_events;
  std::vector<TransactionResult> txs;
  std::vector<Event> end_events;
  std::map<std::uint64_t, ProposalResult> proposals;  ///< Those that ended in this block.
  StateChanges state;
  bool halt = false;  ///< The chain stopped in this block. The other fields are then empty.
};
BOOST_DESCRIBE_STRUCT(BlockResult, (), (begin_events, txs, end_events, proposals, state, halt))

}  // namespace dexspec
