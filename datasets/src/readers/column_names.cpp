#include "column_names.hpp"

#include <algorithm>
#include <base/names.hpp>
#include <map>
#include <set>

namespace kafbench::datasets {
namespace {

using Names = std::vector<std::string>;

std::string on_one_line(std::string_view text) {
  std::string line;
  while (!text.empty()) {
    const std::string_view part = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(part.size() + 1, text.size()));
    if (!base::trim(part).empty()) line.append(line.empty() ? "" : " ").append(base::trim(part));
  }
  return line;
}

class Namer {
 public:
  Namer(const std::vector<OpeningRow>& rows, const Heading& heading,
        const std::vector<bool>& has_numbers, const std::vector<Merge>& merges)
      : rows_(rows), has_numbers_(has_numbers) {
    for (const Merge& merge : merges) {
      if (merge.first_line >= rows[heading.first_label].line &&
          merge.first_line <= rows[heading.first_data - 1].line)
        merges_.push_back(merge);
    }
  }

  [[nodiscard]] Names texts(std::size_t row) const {
    Names names = rows_[row].texts;
    names.resize(has_numbers_.size());
    for (std::string& name : names) name = on_one_line(name);
    return names;
  }

  // Upper rows name groups, and the last one their members.
  [[nodiscard]] Names joined(std::size_t first, std::size_t last) const {
    Names names = texts(last);
    const Names members = names;
    std::map<std::string, std::size_t> uses;
    for (const std::string& member : members) ++uses[member];
    for (std::size_t row = last; row-- > first;) {
      const Names written = texts(row);
      const Names groups = merges_.empty() ? spread_right(written) : spread_over_merges(row);
      for (std::size_t i = 0; i < names.size(); ++i) {
        // A blank may just be blank, so the guess is used only where a name needs it.
        const bool is_guess = merges_.empty() && written[i].empty();
        if (groups[i].empty() || groups[i] == names[i] ||
            (is_guess && (members[i].empty() || uses[members[i]] == 1)))
          continue;
        names[i] = groups[i] + (names[i].empty() ? "" : " ") + names[i];
      }
    }
    return names;
  }

  // One label merged over several columns names them as a matrix's are named.
  void number_merged(std::size_t row, Names& names) const {
    const Names spread = spread_over_merges(row);
    for (const Merge& merge : merges_) {
      const std::size_t end = std::min(merge.last_column + 1, names.size());
      if (merge.first_line != rows_[row].line || merge.first_column + 1 >= end ||
          !has_numbers_[merge.first_column + 1] || spread[merge.first_column].empty())
        continue;
      for (std::size_t i = merge.first_column; i < end; ++i)
        names[i] = spread[i] + "_" + std::to_string(i - merge.first_column + 1);
    }
  }

  // How many columns of numbers these tell apart, from column `first` on.
  [[nodiscard]] std::size_t told_apart(const Names& names, std::size_t first) const {
    std::set<std::string_view> distinct;
    for (std::size_t i = first; i < names.size(); ++i) {
      if (has_numbers_[i] && !names[i].empty()) distinct.insert(names[i]);
    }
    return distinct.size();
  }

 private:
  static Names spread_right(Names names) {
    for (std::size_t i = 1; i < names.size(); ++i) {
      if (names[i].empty()) names[i] = names[i - 1];
    }
    return names;
  }

  [[nodiscard]] Names spread_over_merges(std::size_t row) const {
    Names names = texts(row);
    for (const Merge& merge : merges_) {
      for (std::size_t i = merge.first_column + 1;
           merge.first_line == rows_[row].line && i <= merge.last_column && i < names.size(); ++i)
        names[i] = names[merge.first_column];
    }
    return names;
  }

  const std::vector<OpeningRow>& rows_;
  const std::vector<bool>& has_numbers_;
  std::vector<Merge> merges_;  // among the labels
};

}  // namespace

ColumnNames name_columns(const std::vector<OpeningRow>& rows, std::size_t header,
                         const Heading& heading, const std::vector<bool>& has_numbers,
                         const std::vector<Merge>& merges) {
  const Namer namer(rows, heading, has_numbers, merges);
  ColumnNames best{namer.texts(header), header, header};
  // The fewest rows that tell the most columns apart.
  for (std::size_t height = 1; height < 4; ++height) {
    for (std::size_t first = heading.first_label; first + height < heading.first_data; ++first) {
      Names names = namer.joined(first, first + height);
      // Columns left of every label are row numbers, whatever stands lower down over them.
      const Names top = namer.texts(first);
      const std::size_t start =
          first == header && merges.empty()
              ? std::ranges::find_if_not(top, &std::string::empty) - top.begin()
              : 0;
      if (namer.told_apart(names, start) > namer.told_apart(best.names, start))
        best = {std::move(names), first, first + height};
    }
  }
  if (best.first_row == best.last_row) namer.number_merged(header, best.names);
  return best;
}

}  // namespace kafbench::datasets
