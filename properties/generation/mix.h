// Decides which move comes next.
#pragma once

#include "properties/generation/scene.h"

namespace dexspec::properties {

class Mix {
 public:
  /// Reweights the moves for this chain.
  Mix(Choices& choices, const Profile& profile);

  /// Makes one move, or under a limited selection sends one of its messages if it can.
  void play(Scene& scene) const;

 private:
  /// A selected type, with the moves that can send it.
  struct Aim {
    std::string_view type;
    std::uint64_t weight = 0;
    std::vector<Move> moves;
  };

  void add_moves(Choices& choices, const Profile& profile);
  void add_aims(Choices& choices, const Profile& profile);

  // Only one of the two is in use.
  std::vector<Move> moves_;
  std::vector<Aim> aims_;
};

void make_move(Scene& scene, void (*make)(Scene&));

}  // namespace dexspec::properties
