#include "trace/codec/survey.h"

#include <absl/strings/ascii.h>

#include <algorithm>

#include "support/text/spelling.h"
#include "trace/codec/scalars.h"
#include "trace/codec/vocabulary.h"

namespace dexspec::trace {

Survey::Survey(JsonStream& stream, const std::optional<std::string>& prefix)
    : stream_{stream}, knows_prefix_{prefix.has_value()} {
  speak(prefix.value_or(ChainProfile{}.prefix));
}

void Survey::speak(const std::string& prefix) {
  // No release has taken a field out of the modules that are read, so the last has them all.
  scope_.emplace(Dialect{Lifetime{}.until, {.prefix = prefix}});
}

void Survey::parse(const std::function<void(Node)>& use) {
  parsed_at_ = path_.size();
  stream_.parse([&use](Json json) { use(JsonAccess::node(json)); });
  parsed_at_.reset();
}

void Survey::look_over(Node node, const Shape& shape) {
  if (&shape == &address_shape) {
    if (!knows_prefix_ && node.is_string()) note_address(node.string());
  } else if (shape.form == Form::nullable) {
    look_over(node, *shape.as<NullableShape>().inner);
  } else if (shape.form == Form::record && node.kind() == Node::Kind::object) {
    look_over_record(node, shape.as<RecordShape>());
  } else if (shape.form == Form::list && node.kind() == Node::Kind::array) {
    std::size_t index = 0;
    for (const Node element : node) {
      below(index++, [&] { look_over(element, *shape.as<ListShape>().element); });
    }
  }
}

void Survey::look_over_record(Node object, const RecordShape& record) {
  for (const auto& member : Members{object}) {
    // A fresh matcher leaves a repeated key to the decoder, which names its place.
    const Field* const field = FieldMatcher{record}.match(member.first);
    note_key(record, member.first, field);
    if (field != nullptr) below(member.first, [&] { look_over(member.second, *field->shape); });
  }
}

void Survey::note_key(const RecordShape& record, std::string_view key, const Field* field) {
  if (field != nullptr) {
    release_ = std::max(release_, field->lifetime.since);
  } else if (!is_out_of_scope(record, key)) {
    std::vector<std::string_view> known(record.fields.size());
    std::ranges::transform(record.fields, known.begin(), &Field::name);
    note_unknown(key, known);
  }
}

void Survey::note_unknown(std::string_view key, std::span<const std::string_view> known) {
  constexpr std::size_t most_unknown = 1000;
  below(key, [&] {
    const auto [entry, is_new] =
        index_of_unknown_.try_emplace(path_text(0, false), unknown_.size());
    if (is_new) {
      const std::size_t line =
          parsed_at_ ? stream_.line_of(path_text(*parsed_at_, true)) : stream_.line();
      unknown_.push_back({.path = entry->first,
                          .first_line = line,
                          .resembles = std::string{nearest(key, known).value_or("")}});
    }
    ++unknown_[entry->second].count;
  });
  if (unknown_.size() <= most_unknown) return;
  throw InputError{"more than " + std::to_string(most_unknown) + " different unknown fields"};
}

/// The checksum is left to the decoder, whose error can then name the prefix that was meant.
void Survey::note_address(std::string_view text) {
  constexpr std::size_t longest_prefix = 83;
  const std::size_t size = text.rfind('1');
  if (size == 0 || size > longest_prefix || !std::ranges::all_of(text, absl::ascii_isalnum)) return;
  knows_prefix_ = true;
  speak(absl::AsciiStrToLower(std::string{text.substr(0, size)}));
}

std::string Survey::path_text(std::size_t first, bool with_indexes) const {
  std::string text;
  for (const Step& step : std::span{path_}.subspan(first)) {
    if (const auto* const key = std::get_if<std::string_view>(&step)) {
      if (!text.empty()) text += '.';
      text += key->empty() ? "\"\"" : abridged(*key);
    } else {
      text += with_indexes ? index_step(std::get<std::size_t>(step)) : "[]";
    }
  }
  return text;
}

}  // namespace dexspec::trace
