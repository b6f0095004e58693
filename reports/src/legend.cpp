#include "legend.hpp"

#include <algorithm>
#include <base/checksum.hpp>
#include <numeric>
#include <set>

namespace kafbench::reports {
namespace {

using Key = Legend::Key;
using Kind = Key::Kind;

// Hands out looks, no two of which are the same.
class Wardrobe {
 public:
  Look take(const Key& key) {
    Look look = look_in(free_slot(key));
    slots_.insert(look.slot);
    if (!key.styling.colour.empty()) look.colour = key.styling.colour;
    if (const auto& dash = key.styling.dash) look.dash = static_cast<std::size_t>(*dash);
    const std::string base = look.colour;
    for (std::size_t tries = 1; !lines_.emplace(look.colour, look.dash).second; ++tries) {
      // What the suite has set twice over, or a field of over 56, needs another dash or shade.
      if (!key.styling.dash) look.dash = (look.dash + 1) % dash_count;
      const std::size_t shade = key.styling.dash ? tries : tries / dash_count;
      look.colour = mixed_colour(base, shade % 2 == 1 ? "404040" : "F0F0F0",
                                 std::fmod(0.381966 * static_cast<double>(shade), 0.8));
    }
    for (std::size_t i = 0; i < palette.size(); ++i)
      uses_.at(i) += look_alike(palette.at(i), look.colour) ? 1 : 0;
    return look;
  }

  // So that those which come before it keep clear of a colour that the suite has chosen.
  void reserve(const std::string& colour) {
    for (std::size_t i = 0; i < palette.size(); ++i)
      uses_.at(i) += look_alike(palette.at(i), colour) ? 1 : 0;
  }

  [[nodiscard]] bool has_favourite(const Key& key) const {
    return free_slot(key) == favourite(key);
  }

 private:
  // Grey is nobody's.
  static std::size_t favourite(const Key& key) {
    return label_number(key.label) % (palette.size() - 1);
  }

  // The nearest to its favourite, among those whose colour is used least.
  [[nodiscard]] std::size_t free_slot(const Key& key) const {
    std::array<std::size_t, slot_count> all{};
    std::iota(all.begin(), all.end(), 0);
    return std::ranges::min(all, {}, [&](std::size_t slot) {
      const std::size_t colour = slot % palette.size();
      return std::tuple(slots_.contains(slot), key.styling.colour.empty() ? uses_.at(colour) : 0,
                        slot / palette.size(), colour + 1 == palette.size(),
                        (colour + palette.size() - favourite(key)) % palette.size());
    });
  }

  std::set<std::size_t> slots_;
  std::array<int, palette.size()> uses_{};
  std::set<std::pair<std::string, std::size_t>> lines_;
};

// One that cannot have its favourite waits, or it might take that of another.
void dress(std::vector<Key*> keys, Wardrobe& wardrobe) {
  std::erase_if(keys, [&](Key* key) {
    if (!wardrobe.has_favourite(*key)) return false;
    key->look = wardrobe.take(*key);
    return true;
  });
  for (Key* key : keys) key->look = wardrobe.take(*key);
}

std::string values_of(const results::Entry& entry, const results::SweepPoint& sweep) {
  const std::size_t start =
      std::min(entry.label.rfind(" (" + sweep.parameter + " = "), entry.label.size());
  return entry.label.substr(start, entry.label.find(')', start) + 1 - start);
}

// They run from a darker shade of the colour that the suite has chosen to a paler one.
void shade_points(const Key& algorithm, const std::vector<Key*>& points) {
  const std::string& colour = algorithm.styling.colour;
  for (std::size_t i = 0; i < points.size() && !colour.empty(); ++i) {
    // Much darker than that would be lost on a dark page.
    const double place =
        points.size() > 1 ? static_cast<double>(i) / static_cast<double>(points.size() - 1) - 0.25
                          : 0;
    points[i]->styling.colour =
        mixed_colour(colour, place < 0 ? "000000" : "FFFFFF", 0.7 * std::abs(place));
  }
}

}  // namespace

std::uint32_t label_number(const std::string& label) {
  return static_cast<std::uint32_t>(std::stoul(base::sha256(label).substr(0, 8), nullptr, 16));
}

Legend::Legend(const results::Results& results, const std::vector<std::string>& leaders) {
  for (const std::string& label : leaders) add({label});
  for (const results::Dataset& dataset : results.datasets) {
    for (const results::Entry& entry : dataset.entries) {
      const Series algorithm = add({entry.series()});
      results::Styling& styling = keys_[algorithm].styling;
      if (styling.colour.empty()) styling.colour = entry.styling.colour;
      if (styling.latex_label.empty()) styling.latex_label = entry.styling.latex_label;
      if (!styling.dash) styling.dash = entry.styling.dash;
      if (entry.sweep) add({entry.label, Kind::point, algorithm, values_of(entry, *entry.sweep)});
    }
  }
  for (const results::Dataset& dataset : results.datasets) {
    for (const results::ReferenceLine& line : dataset.reference_lines)
      add({line.label, Kind::reference, std::nullopt, line.values, line.styling});
    for (const results::Published& figure : dataset.references) {
      if (figure.mse_db) add({figure.label, Kind::reference});
    }
  }
  add({"Actual", Kind::target});
  dress_algorithms(leaders);
  dress_backdrop();
}

Series Legend::add(Key key) {
  const auto [found, is_new] = index_.try_emplace({key.kind, key.label}, keys_.size());
  if (is_new) keys_.push_back(std::move(key));
  return found->second;
}

void Legend::dress_algorithms(const std::vector<std::string>& leaders) {
  Wardrobe wardrobe;
  std::vector<Key*> first;
  std::vector<Key*> others;
  std::map<Series, std::vector<Key*>> points;
  for (Key& key : keys_) {
    if (!key.styling.colour.empty()) wardrobe.reserve(key.styling.colour);
    if (key.parent) points[*key.parent].push_back(&key);
    if (key.kind == Kind::algorithm)
      (std::ranges::count(leaders, key.label) > 0 ? first : others).push_back(&key);
  }
  std::ranges::sort(others, {}, [](const Key* key) { return label_number(key->label); });
  dress(first, wardrobe);
  dress(others, wardrobe);
  for (const auto& [algorithm, own] : points) {
    shade_points(keys_[algorithm], own);
    for (Key* point : own) point->look = wardrobe.take(*point);
  }
}

// They have the colour of the text. A theory is dashed, as papers draw it, unless it is that of one
// point of a sweep, whose dash it then has.
void Legend::dress_backdrop() {
  std::set<std::pair<std::string, std::size_t>> taken;
  for (const Key& key : keys_) {
    if (key.is_run()) taken.emplace(key.look.colour, key.look.dash);
  }
  for (Key& key : keys_) {
    if (key.kind != Kind::reference) continue;
    const auto point = std::ranges::find_if(keys_, [&](const Key& other) {
      return other.kind == Kind::point && other.values == key.values;
    });
    std::size_t dash = point != keys_.end() ? point->look.dash : 1;
    if (key.styling.dash) dash = static_cast<std::size_t>(*key.styling.dash);
    Look& look = key.look;
    look.colour = key.styling.colour;
    look.dash = dash;
    for (std::size_t tries = 1; !taken.emplace(look.colour, look.dash).second; ++tries) {
      look.dash = (dash + tries) % dash_count;
      if (const std::size_t round = tries / dash_count; round > 0)
        look.colour =
            mixed_colour("505050", "B0B0B0", std::fmod(0.618034 * static_cast<double>(round), 1));
    }
  }
}

Series Legend::own(const results::Entry& entry) const {
  return entry.sweep ? index_.at({Kind::point, entry.label}) : shared(entry);
}

Series Legend::shared(const results::Entry& entry) const {
  return index_.at({Kind::algorithm, entry.series()});
}

Series Legend::reference(const std::string& label) const {
  return index_.at({Kind::reference, label});
}

Series Legend::target() const { return keys_.size() - 1; }

std::vector<Series> Legend::backdrop() const {
  std::vector<Series> all;
  for (Series series = 0; series < keys_.size(); ++series) {
    if (!keys_[series].is_run()) all.push_back(series);
  }
  return all;
}

}  // namespace kafbench::reports
