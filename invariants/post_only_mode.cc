#include "invariants/post_only_mode.h"

#include <charconv>

namespace dexspec::invariants {
namespace {

/// Such as `DURATION_30S`, `DURATION_2M` or `DURATION_1_5H`.
std::optional<std::chrono::seconds> downtime_named(std::string_view name) {
  constexpr std::string_view prefix = "DURATION_";
  if (!name.starts_with(prefix)) return std::nullopt;
  std::uint8_t count = 0;
  std::from_chars(name.data() + prefix.size(), name.data() + name.size(), count);
  if (name.ends_with('S')) return std::chrono::seconds{count};
  if (name.ends_with('M')) return std::chrono::minutes{count};
  return std::chrono::hours{count} + std::chrono::minutes{name.ends_with("_5H") ? 30 : 0};
}

/// The sum wraps, as the node's does.
std::int64_t blocks_later(std::int64_t height, std::uint64_t blocks) {
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(height) + blocks);
}

}  // namespace

void PostOnlyMode::advance(const Step& step) {
  height_ = step.block.height;
  thresholds_ = {{0, opening_threshold(step)}};
  last_time_ = step.block.time;
  is_cancelled_ = false;
  std::size_t deeds = 0;
  for (const Deed& deed : step.activity.deeds) {
    const std::int64_t so_far = threshold(deeds++);
    is_cancelled_ |= deed.as<MsgCancelPostOnlyMode>() != nullptr;
    if (const auto* update = deed.as<MsgUpdateParams>()) {
      thresholds_[deeds] = update->params.post_only_mode_height_threshold;
    } else if (const auto* activation = deed.as<MsgActivatePostOnlyMode>()) {
      thresholds_[deeds] = std::max(so_far, blocks_later(height_, activation->blocks_amount));
      is_cancelled_ = false;
    }
  }
}

std::int64_t PostOnlyMode::opening_threshold(const Step& step) const {
  if (is_cancelled_) return height_ - 1;
  const Params& old = row(step.before.params, Whole{});
  const auto downtime = downtime_named(old.min_post_only_mode_downtime_duration);
  const bool was_down = downtime && step.block.time - *downtime >= last_time_;
  return was_down && old.post_only_mode_height_threshold <= height_
             ? blocks_later(height_, old.post_only_mode_blocks_amount_after_downtime)
             : old.post_only_mode_height_threshold;
}

std::int64_t PostOnlyMode::threshold(std::size_t deeds) const {
  return std::prev(thresholds_.upper_bound(deeds))->second;
}

}  // namespace dexspec::invariants
