// All that a report draws in a look of its own, and the name of each.
//
// The figures of one paper come from several reports, which know nothing of one another. So a look
// cannot follow the order of a suite. Each label has a favourite slot, from its checksum, and gets
// that unless another label of the report has taken its colour. In LaTeX the style file settles
// those cases too, since it sees the whole paper.
#pragma once

#include <results/results.hpp>

#include "look.hpp"

namespace kafbench::reports {

/// An index into Legend::keys().
using Series = std::size_t;

class Legend {
 public:
  struct Key {
    enum class Kind { algorithm, point, reference, target };

    std::string label;
    Kind kind = Kind::algorithm;
    std::optional<Series> parent;  ///< the algorithm of a sweep's point
    std::string values;            ///< that such a point adds to its name, as " (step = 0.1)"
    results::Styling styling;
    Look look;

    /// Whether it is an algorithm's, and so has a slot and a marker.
    [[nodiscard]] bool is_run() const { return kind == Kind::algorithm || kind == Kind::point; }
  };

  /// The `leaders` are labels of algorithms. They choose first, so that their colours all differ.
  explicit Legend(const results::Results& results, const std::vector<std::string>& leaders = {});

  [[nodiscard]] const std::vector<Key>& keys() const { return keys_; }
  [[nodiscard]] const Key& operator[](Series series) const { return keys_[series]; }

  /// Each point of a sweep has a series of its own, and they share that of their algorithm.
  [[nodiscard]] Series own(const results::Entry& entry) const;
  [[nodiscard]] Series shared(const results::Entry& entry) const;
  [[nodiscard]] Series reference(const std::string& label) const;
  /// That of the real values, beside which predictions are drawn.
  [[nodiscard]] Series target() const;
  /// Those that are no algorithm's.
  [[nodiscard]] std::vector<Series> backdrop() const;

 private:
  Series add(Key key);
  void dress_algorithms(const std::vector<std::string>& leaders);
  void dress_backdrop();

  std::vector<Key> keys_;
  std::map<std::pair<Key::Kind, std::string>, Series> index_;
};

/// The same for a label in every report.
std::uint32_t label_number(const std::string& label);

}  // namespace kafbench::reports
