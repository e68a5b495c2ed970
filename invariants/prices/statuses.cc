// A perpetual or a future announces the status that a settlement or a pause gives it.
#include <boost/describe/enum_to_string.hpp>

#include "invariants/prices/agenda.h"

namespace dexspec::invariants::prices {
namespace {

class Announcements {
 public:
  Announcements(const Step& step, const Agenda& agenda, Verdict& verdict)
      : step_{step}, verdict_{verdict}, owed_{agenda.announcements} {}

  void check() {
    read(step_.result.begin_events);
    for (const auto& [id, status] : std::exchange(owed_, {})) {
      verdict_.report(about("markets", id), "it became ",
                      boost::describe::enum_to_string(status, "unknown"), " without an event");
    }
    is_start_ = false;
    for (const TransactionResult& outcome : step_.result.txs) read(outcome.events);
    read(step_.result.end_events);
  }

 private:
  void read(const std::vector<Event>& events) {
    const auto note = [this]<class Kind>(const Kind& event) {
      if constexpr (std::is_same_v<Kind, EventDerivativeMarketUpdate>) check_event(event.market);
      if constexpr (requires { event.market.isPerpetual; }) {
        records_[event.market.market_id] = &event.market;
      }
    };
    for (const Event& event : events) std::visit(note, event.body);
  }

  void check_event(const DerivativeMarket& shown) {
    const MarketId& id = shown.market_id;
    const DerivativeMarket* const* written = find(records_, id);
    DerivativeMarket due = written ? **written : row(step_.before.derivative_markets, id);
    const auto settled = owed_.extract(id);
    const bool is_pause = step_.rules.status_change_announced && !is_start_ &&
                          due.status == MarketStatus::Active &&
                          scheduled_settlement(step_.after, id);
    due.status = settled ? settled.mapped() : MarketStatus::Paused;
    if (due.status == MarketStatus::Demolished) due.force_paused_info.reset();
    if (verdict_.holds((settled || is_pause) && shown == due)) return;
    verdict_.report(about("markets", id),
                    settled || is_pause
                        ? "the event of its new status does not show its record"
                        : "an event gives it a new status, but no settlement or pause does");
  }

  const Step& step_;
  Verdict& verdict_;
  std::map<MarketId, MarketStatus> owed_;
  std::map<MarketId, const DerivativeMarket*> records_;  ///< As last announced.
  bool is_start_ = true;
};

}  // namespace

void check_announcements(const Step& step, const Agenda& agenda, Verdict& verdict) {
  Announcements{step, agenda, verdict}.check();
}

}  // namespace dexspec::invariants::prices
