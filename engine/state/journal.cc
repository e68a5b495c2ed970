#include "engine/state/journal.h"

namespace dexspec::engine {

void Journal::keep() {
  if (--depth_ > 0) return;
  size_ = 0;
  boxed_.clear();
}

void Journal::undo(std::size_t start) {
  while (size_ > start) {
    Entry entry{};
    std::memcpy(&entry, &log_[size_ - sizeof entry], sizeof entry);
    size_ -= sizeof entry + entry.payload;
    entry.run(&log_[size_]);
  }
  --depth_;
}

void Journal::grow() { log_.resize(2 * size_); }

void Journal::on_undo_boxed(std::function<void()> action) {
  boxed_.push_back(std::move(action));
  on_undo([this] {
    boxed_.back()();
    boxed_.pop_back();
  });
}

}  // namespace dexspec::engine
