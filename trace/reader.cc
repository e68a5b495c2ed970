#include "trace/reader.h"

#include "support/json/node.h"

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

}  // namespace

Reader::Reader(const std::string& path, std::optional<Release> release) : file_{path} {
  read_header(release);
}

Reader::Reader(const Memory& memory, std::optional<Release> release) : file_{memory} {
  read_header(release);
}

void Reader::read_header(std::optional<Release> release) {
  const auto line = file_.next();
  if (!line) throw InputError{"this file is empty; a trace begins with a header"}.at(file_.name());
  in_file(file_, [&] {
    header_ = decode_header(*line, release);
    take_expect(*line);
  });
  dialect_ = dialect_of(header_);
  if (release) dialect_.release = *release;
  tip_.time = header_.genesis.time;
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
    Block block = decode_block(*line, tip_);
    take_expect(*line);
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
