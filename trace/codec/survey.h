// What an export shows of the node that wrote it: its release, its address prefix, and the fields
// that no known release has. Modules and fields come in any order and are read once, so the survey
// looks over each value just before it is decoded.
#pragma once

#include <variant>

#include "support/json/node.h"
#include "support/json/stream.h"
#include "trace/codec/shape.h"
#include "trace/export.h"

namespace dexspec::trace {

/// While it lives, the dialect has the fields of every release, and the prefix once that is known.
class Survey {
 public:
  /// Without a `prefix`, the first address decides it.
  Survey(JsonStream& stream, const std::optional<std::string>& prefix);

  /// A key or an index.
  using Step = std::variant<std::string_view, std::size_t>;

  /// Runs `work` one step deeper in the export.
  template <class Work>
  void below(Step step, const Work& work) {
    path_.push_back(step);
    work();
    path_.pop_back();
  }

  /// Hands the stream's next value to `use`.
  void parse(const std::function<void(Node)>& use);

  /// Requires a `node` from `parse`. What is malformed is left for the decoder to refuse.
  void look_over(Node node, const Shape& shape);
  /// Notes a key of a `record`, whose `field` is null if it has none such.
  void note_key(const RecordShape& record, std::string_view key, const Field* field);
  void note_unknown(std::string_view key, std::span<const std::string_view> known);

  /// The latest release that a field has come with.
  [[nodiscard]] Release release() const { return release_; }
  [[nodiscard]] const std::vector<UnknownField>& unknown_fields() const { return unknown_; }

 private:
  void look_over_record(Node object, const RecordShape& record);
  void note_address(std::string_view text);
  void speak(const std::string& prefix);
  [[nodiscard]] std::string path_text(std::size_t first, bool with_indexes) const;

  JsonStream& stream_;
  std::optional<DialectScope> scope_;
  bool knows_prefix_;
  Release release_ = Release::v1_17;
  std::vector<Step> path_;
  std::optional<std::size_t> parsed_at_;  ///< The length of the path to the value being parsed.
  std::vector<UnknownField> unknown_;
  std::map<std::string, std::size_t> index_of_unknown_;
};

}  // namespace dexspec::trace
