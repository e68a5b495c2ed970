#include "trace/pasted/yaml.h"

#include <yaml-cpp/yaml.h>

#include <utility>

#include "support/json/text.h"
#include "support/limits.h"
#include "trace/input_error.h"

namespace dexspec::trace {
namespace {

/// Each value stays on the line that it had, so that an error names the right one.
class YamlWriter {
 public:
  std::string json;

  void write(const YAML::Node& node, std::size_t depth) {
    // An alias can repeat a part of the text without end.
    if (depth > deepest_nesting || json.size() > longest_line) {
      throw InputError{"this YAML is too large, or too deeply nested"};
    }
    if (node.IsScalar()) return write_scalar(node);
    if (!node.IsMap() && !node.IsSequence()) {
      json += "null";
      return;
    }
    json += node.IsMap() ? '{' : '[';
    for (bool is_first = true; const auto& child : node) {
      if (!std::exchange(is_first, false)) json += ',';
      if (node.IsMap()) {
        reach_line_of(child.first);
        json += quote(child.first.Scalar()) + ':';
      }
      write(node.IsMap() ? child.second : static_cast<const YAML::Node&>(child), depth + 1);
    }
    json += node.IsMap() ? '}' : ']';
  }

 private:
  void reach_line_of(const YAML::Node& node) {
    for (; line_ < node.Mark().line; ++line_) json += '\n';
  }

  void write_scalar(const YAML::Node& node) {
    reach_line_of(node);
    const std::string& text = node.Scalar();
    const bool is_unquoted = node.Tag() == "?";
    json += is_unquoted && (text == "true" || text == "false") ? text : quote(text);
  }

  int line_ = 0;
};

}  // namespace

std::string json_of_yaml(const std::string& text, const std::string& file) {
  try {
    YamlWriter writer;
    for (const YAML::Node& document : YAML::LoadAll(text)) writer.write(document, 0);
    return writer.json;
  } catch (const YAML::Exception& error) {
    throw InputError{"neither JSON nor valid YAML: " + error.msg}.at(
        file, static_cast<std::size_t>(std::max(error.mark.line, 0)) + 1);
  }
}

}  // namespace dexspec::trace
