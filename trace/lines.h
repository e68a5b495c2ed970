// Single lines of a trace, which are also the requests and answers of the adapter protocol.
#pragma once

#include <optional>
#include <string>

#include "spec/block.h"
#include "spec/genesis.h"
#include "support/json/document.h"
#include "trace/input_error.h"

namespace dexspec::trace {

inline constexpr int format_version = 1;

struct Header {
  std::string about;
  std::string rules;  ///< As `parse_rules` takes them; empty if the header names none.
  Genesis genesis;
};

/// Where a chain stands. The next block's height and time follow it, and default from it.
struct Tip {
  std::int64_t height = 1;
  Time time{};
};

/// Whether a line is a header and not a block.
bool is_header(Json line);

/// These pass over `expect` and `next_time`. They throw `InputError` or `Unsupported`.
Header decode_header(Json line);
Block decode_block(Json line, const Tip& previous);

/// An `expect`, or an adapter's answer. A section that is left out is empty, but a record must
/// have every field. A header's result has only `state`. Throws `InputError`.
BlockResult decode_result(Json expect);

/// The `expect` of a header, and of a block. The block gives the responses their `@type`.
std::string encode_result(const StateChanges& state);
std::string encode_result(const Block& block, const BlockResult& result);

/// What a line carries besides its input.
struct Extras {
  std::string_view expect;  ///< JSON text from `encode_result`; empty for none.
  std::optional<Time> next_time;
};

/// One line, without its line break.
std::string encode_line(const Header& header, const Extras& extras = {});
std::string encode_line(const Block& block, const Extras& extras = {});

}  // namespace dexspec::trace
