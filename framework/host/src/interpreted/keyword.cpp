#include "keyword.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <base/names.hpp>
#include <cmath>

namespace kafbench::host {

Declared::Declared(Json table, std::string subject, const std::vector<std::string>& keys)
    : table_(std::move(table)), subject_(std::move(subject)) {
  require(table_.is_object(), "it must be a dict, or in MATLAB one struct");
  for (const auto& [key, value] : table_.items()) {
    if (std::ranges::count(keys, key) == 0)
      require(false, fmt::format("there is no \"{}\"; {}", key, base::suggest(key, keys)));
  }
}

std::optional<Json> Declared::find(const std::string& key) const {
  if (!table_.contains(key)) return std::nullopt;
  return std::make_optional<Json>(table_.at(key));
}

std::string Declared::text(const std::string& key, const std::string& otherwise) const {
  if (!table_.contains(key)) return otherwise;
  const Json& value = table_.at(key);
  require(value.is_string() || value.is_number(), key + " must be text");
  return value.is_string() ? value.get<std::string>() : value.dump();
}

std::optional<double> Declared::number(const std::string& key) const {
  if (!table_.contains(key)) return std::nullopt;
  const Json& value = table_.at(key);
  if (value.is_boolean()) return value.get<bool>() ? 1 : 0;
  require(value.is_number(), key + " must be a finite number");
  return value.get<double>();
}

void Declared::require(bool condition, std::string_view fault) const {
  if (!condition) throw LoadError(fmt::format("{}: {}", subject_, fault));
}

namespace {

Literal to_literal(const Json& value) {
  using Kind = Literal::Kind;
  if (value.is_string()) return {Kind::text, value.get<std::string>()};
  if (value.is_number_float()) return Literal::real(value.get<double>());
  if (value.is_boolean()) return {Kind::boolean, value.dump()};
  if (value.is_number()) return {Kind::integer, value.dump()};
  if (!value.is_array()) return {Kind::other, value.dump()};
  Literal list{Kind::list};
  for (const Json& item : value) list.items.push_back(to_literal(item));
  return list;
}

bool is_finite_number(const Literal& value) { return std::isfinite(value.number()); }

// Empty unless it is a finite number or a list of them.
Value numbers_in(const Literal& value) {
  if (is_finite_number(value)) return {value.number()};
  Value numbers;
  if (value.kind != Literal::Kind::list || !std::ranges::all_of(value.items, is_finite_number))
    return numbers;
  for (const Literal& item : value.items) numbers.push_back(item.number());
  return numbers;
}

class KeywordReader {
 public:
  KeywordReader(const Json& keyword, const Json& range, const std::vector<Mention>& mentions,
                const std::string& place)
      : keyword_(keyword),
        parameter_{.name = keyword.at("name"), .minimum = -HUGE_VAL, .maximum = HUGE_VAL},
        declared_(range, fmt::format("{}its kafbench parameter {}", place, parameter_.name),
                  {"help", "symbol", "above", "at_least", "below", "at_most", "integer", "choices",
                   "search", "spacing", "scale"}),
        default_(keyword.value("default", Json()).is_null()
                     ? Literal{Literal::Kind::other, keyword.value("shown", "its own")}
                     : to_literal(keyword.at("default"))) {
    for (const Mention& mention : mentions) {
      given_.insert(given_.end(), mention.values.begin(), mention.values.end());
      if (mention.is_range) ends_.insert(ends_.end(), mention.values.begin(), mention.values.end());
    }
  }

  Parameter read(bool mentions_are_defaults) {
    parameter_.help = declared_.text("help", keyword_.value("help", ""));
    parameter_.symbol = declared_.text("symbol");
    parameter_.is_declared =
        std::ranges::any_of(std::array{"above", "at_least", "below", "at_most", "integer",
                                       "choices", "search", "scale"},
                            [&](const char* key) { return declared_.find(key).has_value(); });
    const auto all_given = [&](auto test) {
      return given_.empty() ? test(default_) : std::ranges::all_of(given_, test);
    };
    const auto is_boolean = [](const Literal& value) {
      return value.kind == Literal::Kind::boolean;
    };
    if (const auto choices = declared_.find("choices")) {
      read_choices(to_literal(*choices));
    } else if (parameter_.is_declared || !ends_.empty() || all_given(is_finite_number) ||
               has_list_file()) {
      read_numeric();
    } else if (is_boolean(default_) && all_given(is_boolean)) {
      offer(Parameter::Type::boolean,
            {{Literal::Kind::boolean, "false"}, {Literal::Kind::boolean, "true"}});
    } else {
      given_.insert(given_.begin(), default_);
      offer(Parameter::Type::literal, given_);
    }
    if (mentions_are_defaults && !given_.empty()) take_as_default(given_.back());
    return parameter_;
  }

 private:
  // Its default is a list of numbers, and the suite gives { file = … } for another.
  [[nodiscard]] bool has_list_file() const {
    return default_.kind == Literal::Kind::list && !numbers_in(default_).empty() &&
           given_.size() == 1 && std::ranges::count(given_[0].items, "file", &Literal::key) > 0;
  }

  [[nodiscard]] std::size_t position_of(const Literal& value) const {
    return std::ranges::find(parameter_.literals, value.toml(), &Literal::toml) -
           parameter_.literals.begin();
  }

  void offer(Parameter::Type type, const std::vector<Literal>& values) {
    parameter_.type = type;
    for (const Literal& value : values) {
      if (position_of(value) < parameter_.literals.size()) continue;
      parameter_.literals.push_back(value);
      parameter_.choices.push_back(type == Parameter::Type::choice ? value.text : value.toml());
    }
    parameter_.default_value = {static_cast<double>(position_of(default_))};
  }

  void read_choices(const Literal& list) {
    const auto is_text = [](const Literal& item) { return item.kind == Literal::Kind::text; };
    declared_.require(!list.items.empty() && std::ranges::all_of(list.items, is_text),
                      "choices must be a list of texts");
    offer(Parameter::Type::choice, list.items);
    declared_.require(parameter_.accepts(parameter_.default_value[0]),
                      "its default must be one of the choices");
  }

  void read_search(const Literal& search) {
    const Value ends = numbers_in(search);
    declared_.require(ends.size() == 2, "search must be two numbers, the least and the greatest");
    ends_.insert(ends_.end(), search.items.begin(), search.items.end());
    parameter_.search_minimum = ends[0];
    parameter_.search_maximum = ends[1];
    const std::vector<std::string> spacings{"linear", "log", "near-one"};
    const auto spacing =
        std::ranges::find(spacings, declared_.text("spacing", ends[0] > 0 ? "log" : "linear"));
    declared_.require(spacing != spacings.end(),
                      R"(spacing must be "linear", "log" or "near-one")");
    parameter_.search = static_cast<Parameter::Spacing>(spacing - spacings.begin() + 1);
  }

  // Nothing says whether it is a count, so it is one if all that is written of it is whole.
  [[nodiscard]] bool looks_whole() const {
    const auto is_whole = [](const Literal& value) { return value.kind == Literal::Kind::integer; };
    return !ends_.empty() && std::ranges::all_of(ends_, is_whole) &&
           std::ranges::all_of(given_, is_whole) && default_.kind != Literal::Kind::real &&
           ends_.back().number() - ends_.front().number() > 1 && parameter_.scale_power == 0;
  }

  void read_numeric() {
    parameter_.open_minimum = declared_.number("above").has_value();
    parameter_.open_maximum = declared_.number("below").has_value();
    parameter_.minimum =
        declared_.number(parameter_.open_minimum ? "above" : "at_least").value_or(-HUGE_VAL);
    parameter_.maximum =
        declared_.number(parameter_.open_maximum ? "below" : "at_most").value_or(HUGE_VAL);
    parameter_.scale_power = declared_.number("scale").value_or(0);
    if (const auto search = declared_.find("search")) read_search(to_literal(*search));

    std::optional<double> is_integer = declared_.number("integer");
    if (!is_integer && keyword_.contains("integer"))
      is_integer = keyword_.at("integer") == true ? 1 : 0;
    parameter_.type = is_integer == 1 ? Parameter::Type::integer : Parameter::Type::real;
    parameter_.default_value = numbers_in(default_);
    // A single number for a list that is left alone is passed as that number.
    if (default_.kind == Literal::Kind::list && !parameter_.default_value.empty() &&
        (parameter_.is_declared || !ends_.empty() || has_list_file())) {
      parameter_.type = Parameter::Type::real_list;
    } else if (!is_integer && looks_whole()) {
      parameter_.type = Parameter::Type::integer;
      parameter_.is_whole_by_guess = true;
    }
    if (parameter_.type != Parameter::Type::real_list && !is_finite_number(default_))
      parameter_.default_value = {NAN};
    if (parameter_.is_declared) check_numeric();
  }

  void check_numeric() const {
    for (const double number : parameter_.default_value) {
      declared_.require(std::isnan(number) || parameter_.accepts(number),
                        "its default is not " + parameter_.describe_valid());
    }
    declared_.require(parameter_.has_valid_search(),
                      "search must rise, suit its spacing, and have ends that are each " +
                          parameter_.describe_valid());
    declared_.require(parameter_.scale_power == 0 || parameter_.type != Parameter::Type::integer,
                      "a whole number cannot follow the data's scale");
  }

  // One that is not valid is refused where the user wrote it.
  void take_as_default(const Literal& value) {
    const Value numbers = parameter_.is_numeric() ? numbers_in(value)
                                                  : Value{static_cast<double>(position_of(value))};
    if (numbers.empty() || !parameter_.accepts(numbers[0])) return;
    parameter_.default_value = numbers;
    parameter_.scale_power = 0;
  }

  const Json& keyword_;
  Parameter parameter_;
  Declared declared_;
  Literal default_;
  std::vector<Literal> given_;
  std::vector<Literal> ends_;  // of the ranges that are searched
};

}  // namespace

Parameter read_keyword(const Json& keyword, const Json& range, const std::vector<Mention>& mentions,
                       bool mentions_are_defaults, const std::string& place) {
  return KeywordReader(keyword, range, mentions, place).read(mentions_are_defaults);
}

}  // namespace kafbench::host
