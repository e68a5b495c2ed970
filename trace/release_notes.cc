#include "trace/release_notes.h"

#include <algorithm>
#include <set>

#include "trace/codec/encoder.h"
#include "trace/codec/vocabulary.h"

namespace dexspec::trace {
namespace {

/// Goes through every shape once. What lies inside an addition is not listed again.
struct AdditionFinder {
  Release release;
  Release other;
  std::vector<Addition> found{};
  std::set<const Shape*> seen{};

  /// Returns whether both releases have it.
  bool note(const Lifetime& lifetime, std::string_view noun, std::string_view name) {
    if (lifetime.includes(release) && !lifetime.includes(other)) {
      found.push_back({std::string{noun}, std::string{name}});
    }
    return lifetime.includes(release) && lifetime.includes(other);
  }

  void visit(const Shape& shape) {
    if (!seen.insert(&shape).second) return;
    switch (shape.form) {
      case Form::scalar:
        return visit_names(shape.as<ScalarShape>());
      case Form::record:
        return visit_fields(shape.as<RecordShape>());
      case Form::list:
        return visit(*shape.as<ListShape>().element);
      case Form::nullable:
        return visit(*shape.as<NullableShape>().inner);
      case Form::map:
        return visit(*shape.as<MapShape>().value);
      case Form::choice:
        return visit_alternatives(shape.as<ChoiceShape>());
    }
  }

  void visit_names(const ScalarShape& scalar) {
    for (std::size_t value = 0; value < scalar.names.size(); ++value) {
      note(scalar.lifetimes[value], "value", scalar.names[value]);
    }
  }

  void visit_fields(const RecordShape& record) {
    for (const Field& field : record.fields) {
      if (note(field.lifetime, "field", name_of(record) + '.' + std::string{field.name})) {
        visit(*field.shape);
      }
    }
  }

  void visit_alternatives(const ChoiceShape& choice) {
    for (const Alternative& each : choice.alternatives) {
      if (note(each.lifetime, choice.noun, last_word(each.type))) visit(*each.shape);
    }
  }
};

const RecordShape& record_under(const RecordShape& record, std::string_view name) {
  return std::ranges::find(record.fields, name, &Field::name)->shape->as<RecordShape>();
}

std::string default_in(Release release, const Field& parameter) {
  const DialectScope scope{{release}};
  const Params params = default_params();
  return encoded(*parameter.shape, parameter.of(&params));
}

}  // namespace

std::vector<Addition> additions(Release release, Release other) {
  AdditionFinder finder{release, other};
  finder.visit(message_shape);
  finder.visit(event_shape);
  finder.visit(genesis_shape);
  std::ranges::stable_sort(finder.found, {}, &Addition::noun);
  return finder.found;
}

std::vector<ChangedDefault> changed_defaults(Release before, Release after) {
  std::vector<ChangedDefault> changed;
  for (const Field& field :
       record_under(record_under(genesis_shape, "exchange"), "params").fields) {
    if (!field.lifetime.includes(before) || !field.lifetime.includes(after)) continue;
    ChangedDefault values{std::string{field.name}, default_in(before, field),
                          default_in(after, field)};
    if (values.before != values.after) changed.push_back(std::move(values));
  }
  return changed;
}

}  // namespace dexspec::trace
