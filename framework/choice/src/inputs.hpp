// Which lags and other terms to give the algorithms, and with what weights.
#pragma once

#include <choice/choice.hpp>

namespace kafbench::choice {

/// What the inputs are chosen from.
struct Material {
  const Timeline& timeline;       ///< see Evidence
  const datasets::Table& blanks;  ///< the table as it is, for the samples that an input costs
  Vocabulary words;
  std::span<const std::uint32_t> opening;  ///< the rows of the targets that may be looked at
  std::span<const std::uint32_t> visible;  ///< those in which blanks and other columns may be
  std::size_t longest_lag;
  std::size_t room;   ///< that not even a season may exceed
  double least_kept;  ///< share of the samples that inputs with blanks should leave

  std::vector<Input> given;  ///< of the newest row
  bool keeps_given;          ///< even those that cost samples and do not help
  bool lags_given;
  bool lags_target;
  bool adds_calendar;
  /// The last target is so often missing that it is given as last(), and no change is learned.
  bool holds_target = false;
  /// With a range of horizons, its two ends. Each input must be known at both.
  std::size_t first_lead = 0;
  std::size_t last_lead = 0;
};

/// The least lag of a target that is known at every lead.
std::size_t nearest_lag(const Material& material, const Layout& layout);

/// Fills in the layout's inputs and difference, and says why.
void choose_inputs(const Material& material, Layout& layout, std::vector<std::string>& reasons);

}  // namespace kafbench::choice
