#include "trace/reader.h"

#include <filesystem>

#include "support/json/node.h"
#include "trace/chain_profile.h"
#include "trace/pasted/decimals.h"
#include "trace/pasted/forms.h"
#include "trace/records.h"

namespace dexspec::trace {
namespace {

/// Runs `work`, and gives any `InputError` from it the file and the line.
template <class Work>
auto in_file(const JsonFile& file, const Work& work) {
  try {
    return work();
  } catch (InputError& error) {
    file.locate(error);
    throw;
  }
}

/// A ready-made genesis shows no address, so the search may go on into the blocks.
std::optional<SpeltAddress> first_address_of(
    Json header, const std::function<std::optional<JsonFile>()>& reopen) {
  if (auto first = first_address(header)) return first;
  std::optional<JsonFile> file = reopen();
  if (!file) return std::nullopt;
  while (const auto line = file->next()) {
    if (auto first = first_address(*line)) return first;
  }
  return std::nullopt;
}

}  // namespace

std::function<void(const std::string&)>& warning_listener() {
  static std::function<void(const std::string&)> listener;
  return listener;
}

Reader::Reader(const std::string& path, const ReaderOptions& options) : file_{path} {
  try {
    read_header(options, [&]() -> std::optional<JsonFile> {
      if (path == "-" || !std::filesystem::is_regular_file(path)) return std::nullopt;
      return JsonFile{path};
    });
  } catch (const InputError&) {
    refuse_if_pasted_file(path);
    throw;
  }
}

Reader::Reader(const Memory& memory, const ReaderOptions& options) : file_{memory} {
  read_header(options, [&] { return std::optional{JsonFile{memory}}; });
}

void Reader::read_header(const ReaderOptions& options,
                         const std::function<std::optional<JsonFile>()>& reopen) {
  keeps_foreign_ = options.keeps_foreign;
  const auto line = file_.next();
  if (!line) throw InputError{"this file is empty; a trace begins with a header"}.at(file_.name());
  in_file(file_, [&] {
    HeaderChoices choices{options.release};
    if (options.chain && options.chain->prefix != choices.chain.prefix && !names_chain(*line)) {
      const auto first = first_address_of(*line, reopen);
      if (first && first->prefix == options.chain->prefix) choices.chain = *options.chain;
    }
    const auto decode = [&](ForeignParts* foreign) {
      header_ = decode_header(*line, choices, foreign);
      dialect_ = {options.release.value_or(dialect_of(header_).release), header_.genesis.chain};
    };
    read_input(*line, "genesis", decode, [&] { return to_json(header_.genesis); });
    take_expect(*line);
    warn_of_wire_values(*line, "genesis");
    shows_chain_ = names_chain(*line) || first_address(*line);
  });
  tip_.time = header_.genesis.time;
}

/// `decode` reads the line, and `encode` gives the full form of its member `name`.
void Reader::read_input(Json line, std::string_view name,
                        const std::function<void(ForeignParts*)>& decode,
                        const std::function<std::string()>& encode) {
  foreign_.reset();
  try {
    decode(nullptr);
  } catch (const Unsupported&) {
    if (!keeps_foreign_) throw;
    ForeignParts parts;
    decode(&parts);
    const DialectScope scope{dialect_};
    foreign_ = {std::current_exception(), with_foreign_parts(encode(), line.at(name), parts)};
  }
}

/// A message with a malformed address is merely refused. But if the very first address of a trace
/// is an account of its genesis under another prefix, and no refusal is expected, a fork is meant.
void Reader::check_prefix(Json line) {
  if (shows_chain_) return;
  const auto first = first_address(line);
  if (!first) return;
  shows_chain_ = true;
  if (first->prefix != dialect_.chain.prefix && !expect_ &&
      header_.genesis.bank.contains(first->address)) {
    throw InputError{advice_to_name_chain(first->prefix), "txs"};
  }
}

/// A line with an expectation has been run, and so means what it says.
void Reader::warn_of_wire_values(Json line, std::string_view name) {
  const auto input = line.find(name);
  if (!warning_listener() || expect_ || has_warned_ || !input) return;
  const Node node = JsonAccess::node(*input);
  auto suspect =
      name == "txs" ? wire_suspect(node, transactions_shape) : wire_suspect(node, genesis_shape);
  has_warned_ = suspect.has_value();
  if (suspect) warning_listener()(file_.locate(suspect->inside(name)).what());
}

void Reader::take_expect(Json line) {
  if (line.find("next_time")) {
    throw InputError{"belongs in a request to an adapter, not in a trace; remove it", "next_time"};
  }
  expect_ = line.find("expect");
  if (expect_ && expect_->is_null()) expect_.reset();
}

std::optional<Block> Reader::next() {
  expect_.reset();
  const auto line = file_.next();
  if (!line) return std::nullopt;
  const DialectScope scope{dialect_};
  return in_file(file_, [&] {
    if (is_header(*line)) throw InputError{"a second header; keep each trace in its own file"};
    Block block;
    read_input(
        *line, "txs", [&](ForeignParts* foreign) { block = decode_block(*line, tip_, foreign); },
        [&] { return to_json(block.txs); });
    take_expect(*line);
    check_prefix(*line);
    warn_of_wire_values(*line, "txs");
    tip_ = {block.height, block.time};
    return block;
  });
}

std::optional<BlockResult> Reader::expected_result() const {
  if (!expect_) return std::nullopt;
  const DialectScope scope{dialect_};
  return in_file(file_, [&] {
    BlockResult result = within("expect", [&] { return decode_result(*expect_); });
    if (tip_.height == Tip{}.height && result != BlockResult{.state = result.state}) {
      throw InputError{"a header expects only \"state\"", "expect"};
    }
    return result;
  });
}

Trace read_trace(Reader reader) {
  Trace trace{.header = reader.header()};
  if (auto result = reader.expected_result()) trace.expect = std::move(result->state);
  while (auto block = reader.next()) {
    trace.steps.push_back({*std::move(block), reader.expected_result()});
  }
  return trace;
}

}  // namespace dexspec::trace
