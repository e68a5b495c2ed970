// `dexspec import`: makes a trace of messages that an SDK, an explorer or the node printed.
#include <filesystem>

#include "cli/commands/commands.h"
#include "cli/options.h"
#include "cli/terminal.h"
#include "harness/byte_decoder.h"
#include "support/files/output_file.h"
#include "support/json/text.h"
#include "trace/pasted.h"
#include "trace/records.h"

namespace dexspec::cli {
namespace {

constexpr std::string_view standard_trace = R"({"dexspec_trace":1,"genesis":"standard"})";

bool is_same_file(const std::string& one, const std::string& other) {
  std::error_code missing;
  return std::filesystem::equivalent(one, other, missing);
}

/// The line as it was written, without its expectation.
std::string input_of(support::Json line, const Arguments& arguments) {
  const bool is_retold = trace::is_header(line) && arguments.has("--rules");
  support::JsonObject input;
  for (const auto& [key, value] : line.members()) {
    if (key != "expect" && !(is_retold && key == "rules")) input.raw(key, value.dump());
  }
  if (is_retold) input.text("rules", chosen_rules_text(arguments));
  return input.str() + '\n';
}

/// The lines of `--onto`. They are few enough to hold, which lets it be standard input.
std::string opening_lines(const Arguments& arguments) {
  const auto onto = [&] {
    const std::string path = arguments.text("--onto");
    return support::JsonFile{path == "-" ? path : harness::find_files({&path, 1}).at(0).path};
  };
  support::JsonFile file =
      arguments.has("--onto") ? onto() : support::JsonFile{support::Memory{standard_trace}};
  std::string lines;
  while (const auto line = file.next()) {
    if (line->find("expect") && is_same_file(file.name(), arguments.text("--output"))) {
      throw UsageError{"writing over " + file.name() +
                       " would drop its expectations; choose another --output"};
    }
    lines += input_of(*line, arguments);
  }
  return lines;
}

trace::PastedOptions options_of(const Arguments& arguments, harness::ByteDecoder& decoder) {
  trace::PastedOptions options{
      .decode = [&decoder](std::string_view type, const std::string& bytes) {
        return decoder.decode(type, bytes);
      }};
  if (arguments.has("--decimals"))
    options.has_wire_decimals = arguments.text("--decimals") == "wire";
  if (arguments.has("--api"))
    options.api = arguments.text("--api") == "v2" ? Api::v2 : Api::v1beta1;
  return options;
}

/// The next block's line, in its full form. What is out of scope stays in it.
std::string block_line(const std::string& txs, trace::Tip& tip, const std::string& path) {
  support::JsonDocument document;
  const support::Json line = document.parse("{\"txs\":" + txs + '}');
  trace::ForeignParts foreign;
  const Block block = trace::decode_block(line, tip, &foreign);
  try {
    trace::decode_block(line, tip);
  } catch (const Unsupported& refusal) {
    complain("warning: " + path + ": the model will skip this block: " + refusal.what());
  }
  tip = {block.height, block.time};
  const std::string full =
      trace::with_foreign_parts(trace::to_json(block.txs), line.at("txs"), foreign);
  return trace::encode_line(block, {.input = full}) + '\n';
}

Exit import_messages(const Arguments& arguments) {
  const std::vector<std::string> inputs = arguments.list("INPUT");
  for (const std::string& path : inputs) {
    if (!is_same_file(path, arguments.text("--output"))) continue;
    throw UsageError{path + " is an input; choose another --output"};
  }
  std::string text = opening_lines(arguments);
  const std::string opening = text;
  trace::Reader reader{support::Memory{opening, arguments.text("--onto")}, {.keeps_foreign = true}};
  trace::Tip tip{.time = reader.header().genesis.time};
  while (const auto block = reader.next()) tip = {block->height, block->time};

  const DialectScope scope{reader.dialect()};
  harness::ByteDecoder decoder;
  for (const std::string& path : inputs) {
    text += block_line(trace::read_pasted(path, options_of(arguments, decoder)), tip, path);
  }
  support::write_file(arguments.text("--output"), text);
  return Exit::holds;
}

}  // namespace

Command import_command() {
  return {
      .name = "import",
      .summary = "Make a trace of messages as an SDK, an explorer or the node printed them.",
      .details =
          "It writes the lines of --onto and then a block for each input, all without "
          "expectations. An input is a message, a list of them, a transaction or a query's answer, "
          "in JSON, amino JSON or YAML, or a transaction's bytes in base64 or hex. Bytes are "
          "decoded with the types of injectived 1.20, which is installed on first use.\n\n"
          "Where an input does not show whether its decimals are times 10^18, or which interface "
          "an amino name belongs to, it stops and names the option that says so.",
      .operands = {{.name = "INPUT", .help = "A file, or - for standard input.", .repeated = true}},
      .options = {{"--onto", "TRACE", "The trace to go on from. By default, the standard genesis."},
                  output_option(),
                  {.name = "--decimals",
                   .value = "FORM",
                   .help =
                       "How to read decimals that have no point: as they stand, or times 10^18.",
                   .choices = {"text", "wire"}},
                  {.name = "--api",
                   .value = "API",
                   .help = "The interface of an amino name that both have.",
                   .choices = {"v1beta1", "v2"}},
                  rules_option()},
      .examples = {{"dexspec import examples/sdk/order.json -o order.jsonl",
                    "Put a bot's order on the standard genesis."}},
      .run = import_messages};
}

}  // namespace dexspec::cli
