// From the protocol's types to compact JSON.
#pragma once

#include "spec/block.h"
#include "trace/codec/shape.h"

namespace dexspec::trace {

enum class Style : std::uint8_t {
  plain,    ///< Every field is there, and an unset number is null.
  genesis,  ///< A oneof shows only its chosen arm: the node would take a null arm for the choice.
  event,    ///< So too, and an unset number is "0".
};

/// Appends to `out`.
void encode(std::string& out, const Shape& shape, const void* value, Style style = Style::plain);
std::string encoded(const Shape& shape, const void* value, Style style = Style::plain);

/// Only the fields that differ from `defaults`; in a module's genesis, `params` likewise.
void encode_changes(std::string& out, const RecordShape& shape, const void* record,
                    const void* defaults);

void encode_state(std::string& out, const StateChanges& changes);
/// `messages` gives the responses their `@type`.
void encode_transaction(std::string& out, const TransactionResult& result,
                        std::span<const Message> messages);

/// A faulty implementation may give more results than it was asked for. These have no messages,
/// and their responses no `@type`.
std::span<const Message> messages_at(const Block& block, std::size_t transaction);
const Message* message_at(std::span<const Message> messages, std::size_t index);
/// The messages inside a `MsgExec`, and none for any other message or for null.
std::span<const Message> executed_by(const Message* message);

}  // namespace dexspec::trace
