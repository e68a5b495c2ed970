// From JSON to the protocol's types.
#pragma once

#include "spec/implementation.h"
#include "support/json/node.h"
#include "trace/codec/shape.h"
#include "trace/foreign.h"

namespace dexspec::trace {

/// What is being read, which decides what a field that is left out means.
enum class Reading : std::uint8_t {
  message,   ///< Its default, and a number is unset.
  genesis,   ///< It keeps the value that it has.
  exported,  ///< As in a genesis, and a field that is unknown is passed over.
  result,    ///< An error.
};

/// Throws `InputError` with the path below the node that it was given, or `Unsupported`.
class Decoder {
 public:
  /// `line` is any node of the line. One decoder should read all of it, to bound its memory.
  /// With `foreign`, what is out of scope is listed there and passed over.
  Decoder(Reading reading, Node line, ForeignParts* foreign = nullptr);

  void read(Node node, const Shape& shape, void* value);
  /// `besides` is a key of the object that the caller has dealt with, such as `@type`.
  void read_record(Node node, const RecordShape& shape, void* record,
                   std::string_view besides = {});
  /// Reads flat keys into an empty `StateChanges`.
  void read_state(Node node, void* changes);
  /// Accounts for `count` values of `size` bytes each.
  void spend(std::size_t count, std::size_t size);

  /// Runs `look_up`, which may find that `node` is out of scope. Returns whether it is in scope.
  template <class LookUp>
  bool is_in_scope(Node node, const LookUp& look_up) {
    try {
      look_up();
      return true;
    } catch (const Unsupported&) {
      if (foreign_ == nullptr) throw;
      foreign_->push_back(JsonAccess::json(node));
      return false;
    }
  }

 private:
  void read_scalar(Node node, const ScalarShape& shape, void* value) const;
  void read_list(Node node, const ListShape& shape, void* list);
  void read_choice(Node node, const ChoiceShape& shape, void* choice);
  void read_map(Node node, const MapShape& shape, void* map);
  void pass_over(Node node, const Field& field) const;
  void pass_over_unknown(std::string_view key, Node value, Node object,
                         const RecordShape& shape) const;
  void leave_out(const RecordShape& shape, const Field& field, void* record) const;
  void read_null(Node node, const Shape& shape, void* value) const;

  Reading reading_;
  ForeignParts* foreign_;
  std::size_t allowance_;
  std::size_t spent_ = 0;
  bool in_event_ = false;
  std::string_view field_;  ///< The name of the innermost field.
};

/// The text that a scalar's `parse` should get from a node that is no string, if the node suits it.
std::optional<std::string> scalar_text(Node node, const ScalarShape& shape, std::string_view field);

}  // namespace dexspec::trace
