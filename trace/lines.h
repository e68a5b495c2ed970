// Single lines of a trace, which are also the requests and answers of the adapter protocol.
// A header brings its own dialect; all else is read and written in the current one.
#pragma once

#include <optional>
#include <string>

#include "spec/block.h"
#include "spec/genesis.h"
#include "spec/implementation.h"
#include "support/json/document.h"
#include "trace/foreign.h"
#include "trace/input_error.h"

namespace dexspec::trace {

inline constexpr int format_version = 1;

struct Header {
  std::string about;
  std::string rules;  ///< As `parse_rules` takes them; empty if the header names none.
  Genesis genesis;
};

/// It names its rules only if they are not the default.
Header header_of(const Genesis& genesis, const RuleSet& rules);
Dialect dialect_of(const Header& header);

/// Where a chain stands. The next block's height and time follow it, and default from it.
struct Tip {
  std::int64_t height = 1;
  Time time{};
};

/// A message that is out of scope, and where it stands.
struct UnsupportedMessage : Unsupported {
  UnsupportedMessage(const Unsupported& refusal, std::int64_t height, std::size_t transaction)
      : Unsupported{refusal}, height{height}, transaction{transaction} {}

  std::int64_t height;
  std::size_t transaction;
};

/// Whether a line is a header and not a block.
bool is_header(Json line);

/// What the user says of a header.
struct HeaderChoices {
  std::optional<Release> release;  ///< Takes the place of that of its rules.
  ChainProfile chain;              ///< Holds if it names none.
};

/// Whether a header has a `chain`.
bool names_chain(Json header);

// Each function that reads throws `Unsupported` for a message, event, response, field or kind of
// state key that the current release lacks, unless `foreign` is there to list them.

/// These pass over `expect` and `next_time`. They throw `InputError`.
Header decode_header(Json line, const HeaderChoices& choices = {}, ForeignParts* foreign = nullptr);
Block decode_block(Json line, const Tip& previous, ForeignParts* foreign = nullptr);

/// An `expect`, or an adapter's answer. A section that is left out is empty, but a record must
/// have every field. A header's result has only `state`. Throws `InputError`.
/// With a `block`, each response must also have the `@type` that its message gives it.
BlockResult decode_result(Json expect, const Block* block = nullptr,
                          ForeignParts* foreign = nullptr);

/// An `expect` with its names and values as `encode_result` writes them. What is left out stays
/// out, and a malformed value stays as it is. Throws `InputError` for a misspelt or repeated name.
std::string respell_result(Json expect, ForeignParts* foreign = nullptr);

/// The `expect` of a header, and of a block. The block gives the responses their `@type`.
std::string encode_result(const StateChanges& state);
std::string encode_result(const Block& block, const BlockResult& result);

/// What a line carries besides its records.
struct Extras {
  std::string_view expect;  ///< JSON text from `encode_result`; empty for none.
  std::optional<Time> next_time;
  std::string_view input;  ///< JSON text in place of the `genesis` or the `txs`; empty for none.
};

/// One line, without its line break.
std::string encode_line(const Header& header, const Extras& extras = {});
std::string encode_line(const Block& block, const Extras& extras = {});

}  // namespace dexspec::trace
