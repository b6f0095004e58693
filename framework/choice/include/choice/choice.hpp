// Chooses a pipeline for a file, as someone who knew the data would. docs/compare.md gives the
// rules.
//
// How the file is read, and where the score starts, may depend on its times, its blanks and its
// other columns. Nothing depends on the value of a scored target.
#pragma once

#include <pipeline/terms.hpp>
#include <pipeline/timeline.hpp>

namespace kafbench::choice {

using namespace pipeline;  // nearly all that it speaks of

/// What the user has settled. Columns go by name or by number.
struct Wishes {
  std::vector<std::string> targets;
  std::vector<std::string> inputs;  ///< if any, exactly these
  std::vector<std::string> excluded;
  std::vector<std::string> time;
  std::vector<std::string> group;
  std::optional<std::size_t> lags;  ///< of each input; 0 for no past at all
  bool chooses_lags = false;        ///< of the inputs above, or else of the target alone
  std::optional<std::size_t> horizon;
  /// With this, no choice depends on how many rows follow, so a longer file gives the same model.
  std::optional<std::size_t> skip;
  bool shuffles = false;  ///< the rows are cases, whose order means nothing
  /// The length of a test set of its own. With one, all rows here serve to choose, and no lag is
  /// chosen that would use up most of it.
  std::optional<std::size_t> test_rows;
  std::vector<std::string> known;
  // These are as in Layout. A free run without a test set takes the last 30% of the rows.
  std::size_t delay = 0;
  std::size_t first_lead = 0;
  std::size_t given = 0;
  Bounds bounds;
};

/// In free run, each kind of model has the lags that it simulates best with. Layout::inputs are
/// then those of the kernel filters.
struct Simulators {
  std::vector<Input> linear;
  std::vector<Input> cubic;  ///< empty if there are too many for all their products
};

struct Choice {
  Timeline timeline;
  Layout layout;
  std::size_t skip = 0;     ///< the samples that are not scored
  std::size_t samples = 0;  ///< in all
  /// The rows in a season, if repeating the last season is worth a baseline.
  std::optional<std::size_t> season;
  /// The same for repeating the last season's changes.
  std::optional<std::size_t> season_of_changes;
  std::vector<std::string> reasons;  ///< sentences
  RowOrder order = RowOrder::by_time;
  std::vector<std::size_t> known;  ///< columns
  std::optional<Simulators> simulators;
};

/// The columns that choose() will take for the group. Throws DataError.
std::vector<std::size_t> find_group(const datasets::Table& table, const std::string& subject,
                                    const Wishes& wishes);

/// `subject` is what messages call the table. Throws DataError.
Choice choose(const datasets::SharedTable& table, const std::string& subject, const Wishes& wishes);

}  // namespace kafbench::choice
