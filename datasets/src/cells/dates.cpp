#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>
#include <datasets/dates.hpp>
#include <datasets/table.hpp>
#include <vector>

#include "date_words.hpp"

namespace kafbench::datasets {
namespace {

// A run of digits or of letters.
struct DatePart {
  std::string_view text;
  double number;  // NaN for letters
  char before;    // the last mark since the part before, or else a space

  [[nodiscard]] bool is_word() const { return std::isnan(number); }
  [[nodiscard]] bool has_digits(std::size_t count) const {
    return !is_word() && text.size() == count;
  }
};
using DateParts = std::vector<DatePart>;

DatePart date_part(std::string_view text, char before) {
  DatePart part{text, no_value, before};
  if (text[0] <= '9') std::from_chars(text.begin(), text.end(), part.number);
  return part;
}

// `text` is from in_plain_words().
DateParts split_date(std::string_view text) {
  const auto kind = [](char c) {
    return (c >= '0' && c <= '9' ? 1 : 0) + (c >= 'a' && c <= 'z' ? 2 : 0);
  };
  DateParts parts;
  char before = ' ';
  for (std::size_t at = 0, end = 1; at < text.size(); at = end++) {
    if (kind(text[at]) == 0) {
      if (text[at] != ' ') before = text[at];
      continue;
    }
    while (end < text.size() && kind(text[end]) == kind(text[at])) ++end;
    parts.push_back(date_part(text.substr(at, end - at), before));
    before = ' ';
  }
  return parts;
}

// From 1, or NaN. Three letters of a name are enough.
template <std::size_t count>
double place_among(std::string_view word, const std::array<std::string_view, count>& names) {
  for (std::size_t i = 0; i < count && word.size() >= 3; ++i) {
    if (names.at(i).starts_with(word)) return static_cast<double>(i + 1);
  }
  return no_value;
}

double month_named(std::string_view word) {
  return place_among<12>(word, {"january", "february", "march", "april", "may", "june", "july",
                                "august", "september", "october", "november", "december"});
}

bool says_nothing(const DatePart& part) {
  constexpr std::array<std::string_view, 14> fillers{"t",  "z",  "utc", "zone", "at",  "of",  "st",
                                                     "nd", "rd", "th",  "h",    "hrs", "uhr", "ut"};
  return part.is_word() && (std::ranges::count(fillers, part.text) > 0 ||
                            place_among<7>(part.text, {"monday", "tuesday", "wednesday", "thursday",
                                                       "friday", "saturday", "sunday"}) > 0);
}

double seconds_of(double hour, double minute, double second) {
  const double seconds = 3600 * hour + 60 * minute + second;
  return minute < 60 && second < 61 && seconds <= seconds_in_a_day ? seconds : no_value;
}

// Measurements are of the past, so two digits stand for 1946 to 2045.
double full_year(const DatePart& part) {
  if (part.has_digits(4)) return part.number;
  if (!part.has_digits(2)) return no_value;
  return part.number + (part.number > 45 ? 1900 : 2000);
}

// The first week of a year is the one that has 4 January.
double start_of_week(double year, double week) {
  const double fourth = start_of_day(year, 1, 4);
  if (!(week >= 1 && week <= 53) || std::isnan(fourth)) return no_value;
  return fourth + seconds_in_a_day * (7 * (week - 1) - weekday_of(fourth));
}

class StampReader {
 public:
  explicit StampReader(std::string_view text) : parts_(split_date(text)) {}

  Stamp read() {
    if (std::ranges::any_of(
            parts_, [](const DatePart& part) { return part.text == "z" || part.text == "utc"; }))
      zone_ = 0;
    take_half_day();
    if (const auto hour = find_hour()) take_clock(*hour);
    std::erase_if(parts_, says_nothing);
    split_digits(0, 8, {4, 2, 2});
    const bool has_week = parts_.size() > 2 && parts_[1].text == "w";
    if (has_week) split_digits(2, 3, {2, 1});
    if (const std::size_t hour = has_week ? 4 : 3; !clock_ && parts_.size() > hour) {
      split_digits(hour, 6, {2, 2, 2});
      split_digits(hour, 4, {2, 2});
      take_clock(hour);
    }
    if (!clock_ && half_day_ && parts_.size() == 1) take_clock(0);
    if (!clock_ && half_day_) clock_ = no_value;
    const double clock = clock_.value_or(0);
    const auto [day_first, month_first, year_first] = days();
    return {{day_first + clock, month_first + clock, year_first + clock, clock_alone()}, zone_};
  }

 private:
  // It may stand before the hour or after it.
  void take_half_day() {
    const auto found = std::ranges::find_if(parts_, [&](const DatePart& part) {
      const bool is_short = &part == &parts_.back() && (part.text == "a" || part.text == "p");
      return is_short || part.text == "am" || part.text == "pm";
    });
    if (found == parts_.end()) return;
    half_day_ = found->text[0] == 'p' ? 12 : 0;
    parts_.erase(found);
  }

  // Colons may also part a date, as in 2024:03:08, or join it to its time, as in 08MAR2024:12:30.
  [[nodiscard]] std::optional<std::size_t> find_hour() const {
    for (std::size_t at = 0; at + 1 < parts_.size(); ++at) {
      if (!number_after(at + 1, ":")) continue;
      const bool is_short_year = at > 0 && month_named(parts_[at - 1].text) > 0 &&
                                 number_after(at + 2, ":") && number_after(at + 3, ":");
      if (!parts_[at].has_digits(4) && !is_short_year) return at;
      if (at == 0) at += 2;
    }
    return std::nullopt;
  }

  [[nodiscard]] bool number_after(std::size_t at, std::string_view marks) const {
    return at < parts_.size() && !parts_[at].is_word() &&
           marks.find(parts_[at].before) != std::string_view::npos;
  }

  // 20240131 is three parts.
  void split_digits(std::size_t at, std::size_t digits, const std::vector<std::size_t>& widths) {
    if (at >= parts_.size() || !parts_[at].has_digits(digits)) return;
    std::string_view rest = parts_[at].text;
    auto place = parts_.erase(parts_.begin() + static_cast<std::ptrdiff_t>(at));
    for (const std::size_t width : widths) {
      place = parts_.insert(place, date_part(rest.substr(0, width), ':')) + 1;
      rest.remove_prefix(width);
    }
  }

  // Takes the time of day that starts with this hour, and its zone, out of the parts.
  void take_clock(std::size_t first) {
    std::size_t at = first + 1;
    double hour = parts_[first].text.size() <= 2 ? parts_[first].number : no_value;
    std::array<double, 2> smaller{};
    for (double& unit : smaller) {
      if (number_after(at, ":.") && parts_[at].has_digits(2)) unit = parts_[at++].number;
    }
    if (at == first + 3 && number_after(at, ".,")) {
      smaller[1] += parts_[at].number / std::pow(10, parts_[at].text.size());
      ++at;
    }
    if (half_day_) hour = hour > 12 ? no_value : std::fmod(hour, 12) + *half_day_;
    clock_ = seconds_of(hour, smaller[0], smaller[1]);
    // Without an offset, the name of a zone is taken for the writer's own clock.
    if (at < parts_.size() && says_nothing(parts_[at])) ++at;
    if (number_after(at, "+-")) take_zone(at);
    parts_.erase(parts_.begin() + static_cast<std::ptrdiff_t>(first),
                 parts_.begin() + static_cast<std::ptrdiff_t>(at));
  }

  void take_zone(std::size_t& at) {
    const double sign = parts_[at].before == '+' ? 1 : -1;
    split_digits(at, 4, {2, 2});
    double zone = 3600 * sign * parts_[at++].number;
    if (number_after(at, ":")) zone += 60 * sign * parts_[at++].number;
    if (std::abs(zone) > 15 * 3600) clock_ = no_value;
    zone_ = zone;
  }

  [[nodiscard]] double clock_alone() const {
    if (clock_) return parts_.empty() ? *clock_ : no_value;
    const bool is_dotted = parts_.size() == 3 && number_after(1, ".") && number_after(2, ".") &&
                           parts_[1].has_digits(2) && parts_[2].has_digits(2);
    return is_dotted ? seconds_of(parts_[0].number, parts_[1].number, parts_[2].number) : no_value;
  }

  // For each order of the parts.
  [[nodiscard]] std::array<double, 3> days() const {
    if (parts_.size() == 3 && std::ranges::none_of(parts_, &DatePart::is_word) &&
        !parts_[0].has_digits(4)) {
      const double a = parts_[0].number;
      const double b = parts_[1].number;
      return {start_of_day(full_year(parts_[2]), b, a), start_of_day(full_year(parts_[2]), a, b),
              start_of_day(full_year(parts_[0]), b, parts_[2].number)};
    }
    const double day = plain_day();
    return {day, day, day};
  }

  [[nodiscard]] double plain_day() const {
    if (parts_.size() == 4 && parts_[1].text == "w") return week_day();
    if (parts_.size() == 2 && parts_[0].has_digits(4) && parts_[1].has_digits(3))
      return day_of_year();
    if (parts_.size() < 2 || parts_.size() > 3) return no_value;
    DateParts numbers = parts_;
    std::erase_if(numbers, [](const DatePart& part) { return part.is_word(); });
    if (numbers.empty() || numbers.size() + 1 < parts_.size()) return no_value;
    // From here on the year is first.
    if (!numbers[0].has_digits(4)) std::ranges::reverse(numbers);
    const double next = numbers.size() > 1 ? numbers[1].number : 1;
    const auto word = std::ranges::find_if(parts_, &DatePart::is_word);
    // 15-Jan is more likely a day than a month of 2015.
    if (parts_.size() == 2 && parts_[1].is_word() && !parts_[0].has_digits(4)) return no_value;
    if (word != parts_.end() && month_named(word->text) > 0)
      return start_of_day(full_year(numbers[0]), month_named(word->text), next);
    if (!numbers[0].has_digits(4) || numbers.size() < 2) return no_value;
    const double year = numbers[0].number;
    if (word == parts_.end() || word->text == "m")
      return start_of_day(year, next, numbers.size() > 2 ? numbers[2].number : 1);
    if (word->text == "q") return start_of_day(year, 3 * next - 2, 1);
    return word->text == "w" ? start_of_week(year, next) : no_value;
  }

  // 2024-W10-5
  [[nodiscard]] double week_day() const {
    const double day = parts_[3].number;
    if (!(day >= 1 && day <= 7)) return no_value;
    return start_of_week(parts_[0].number, parts_[2].number) + (day - 1) * seconds_in_a_day;
  }

  // 2024-068
  [[nodiscard]] double day_of_year() const {
    const double year = parts_[0].number;
    const double day = start_of_day(year, 1, 1) + (parts_[1].number - 1) * seconds_in_a_day;
    const bool fits = parts_[1].before == '-' && parts_[1].number >= 1;
    return fits && day <= start_of_day(year, 12, 31) ? day : no_value;
  }

  DateParts parts_;
  std::optional<double> clock_;
  std::optional<double> half_day_;  // the hour at which it starts
  std::optional<double> zone_;
};

std::chrono::sys_days day_of(double time) {
  // The calendar's years have 16 bits.
  const double days = std::clamp(std::floor(time / seconds_in_a_day), -1e7, 1e7);
  return std::chrono::sys_days(std::chrono::days(static_cast<int>(days)));
}

}  // namespace

namespace {

// Such as 2024-03-08 14:00:00 or 2024-03-08T14:00Z, as nearly every program writes a time. The
// general reader takes longer over it than most models take over a row. Empty for any other text.
std::optional<Stamp> parse_usual_stamp(std::string_view text) {
  constexpr std::string_view pattern = "0000-00-00 00:00:00";
  const bool is_utc = text.size() > 16 && text.back() == 'Z';
  if (is_utc) text.remove_suffix(1);
  if (text.size() != 10 && text.size() != 16 && text.size() != pattern.size()) return std::nullopt;
  std::array<double, 6> parts{};
  for (std::size_t i = 0, part = 0; i < text.size(); ++i) {
    if (pattern[i] == '0' && text[i] >= '0' && text[i] <= '9') {
      parts.at(part) = 10 * parts.at(part) + (text[i] - '0');
    } else if (text[i] == pattern[i] || (i == 10 && text[i] == 'T')) {
      ++part;
    } else {
      return std::nullopt;
    }
  }
  const auto [year, month, day, hour, minute, second] = parts;
  const double time = start_of_day(year, month, day) + 3600 * hour + 60 * minute + second;
  if (std::isnan(time) || year < 1900 || hour > 23 || minute > 59 || second > 59)
    return std::nullopt;
  return Stamp{{time, time, time, no_value}, is_utc ? std::optional(0.0) : std::nullopt};
}

}  // namespace

std::optional<Stamp> parse_stamp(std::string_view text) {
  if (const std::optional<Stamp> usual = parse_usual_stamp(text)) return usual;
  if (text.size() > 80) return std::nullopt;
  const std::optional<std::string> plain = in_plain_words(text);
  if (!plain) return std::nullopt;
  const Stamp stamp = StampReader(*plain).read();
  if (std::ranges::all_of(stamp.readings, [](double time) { return std::isnan(time); }))
    return std::nullopt;
  return stamp;
}

std::string mark_in_date(std::string_view text) {
  return std::string(text.substr(std::min(text.find_first_of("/.-"), text.size()), 1));
}

double start_of_day(double year, double month, double day) {
  const auto is_within = [](double value, double least, double most) {
    return value >= least && value <= most && value == std::floor(value);
  };
  if (!is_within(year, 1000, 2999) || !is_within(month, 1, 12) || !is_within(day, 1, 31))
    return no_value;
  const auto date =
      std::chrono::year(static_cast<int>(year)) / static_cast<int>(month) / static_cast<int>(day);
  if (!date.ok()) return no_value;
  return seconds_in_a_day *
         static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count());
}

int month_number(double time) {
  const std::chrono::year_month_day date(day_of(time));
  return 12 * static_cast<int>(date.year()) + static_cast<int>(unsigned{date.month()}) - 1;
}

unsigned weekday_of(double time) { return std::chrono::weekday(day_of(time)).iso_encoding() - 1; }

std::string format_time(double time, bool with_time_of_day) {
  const std::chrono::year_month_day date(day_of(time));
  std::string text = fmt::format("{:04}-{:02}-{:02}", int{date.year()}, unsigned{date.month()},
                                 unsigned{date.day()});
  if (!with_time_of_day) return text;
  const double seconds = time - seconds_in_a_day * std::floor(time / seconds_in_a_day);
  const long long micro = std::min(std::llround(1e6 * seconds), 86'399'999'999LL);
  text += fmt::format(" {:02}:{:02}:{:02}.{:06}", micro / 3'600'000'000, micro / 60'000'000 % 60,
                      micro / 1'000'000 % 60, micro % 1'000'000);
  while (text.ends_with('0')) text.pop_back();
  if (text.ends_with('.')) text.pop_back();
  return text;
}

}  // namespace kafbench::datasets
