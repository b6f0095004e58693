#include <fmt/format.h>
#include <fmt/ranges.h>

#include <settings/node.hpp>
#include <suite/comparison.hpp>

namespace kafbench::suite {
namespace {

using settings::Node;
using settings::toml_string;

// On one line if it fits.
std::string toml_list(const std::vector<std::string>& items) {
  std::string line = fmt::format("[{}]", fmt::join(items, ", "));
  return line.size() <= 80 ? line : fmt::format("[\n  {},\n]", fmt::join(items, ",\n  "));
}

// Its name, or its number if another column has that name too.
std::string column_key(const datasets::Table& table, std::size_t index) {
  const std::string& name = table.columns[index].name;
  return std::ranges::count(table.columns, name, &datasets::Column::name) == 1
             ? toml_string(name)
             : std::to_string(index + 1);
}

std::string reading_keys(const datasets::ReadOptions& reading, const datasets::Table& table) {
  const auto& [sheet, header, decimal, separator, skip_rows, dates, missing, group, amounts] =
      reading;
  std::string keys;
  if (amounts && std::ranges::any_of(table.columns, [](const datasets::Column& column) {
        return !column.spelling.unit.empty();
      }))
    keys += "amounts = true\n";
  if (sheet) keys += fmt::format("sheet = {}\n", toml_string(*sheet));
  if (header) keys += fmt::format("header = {}\n", *header);
  if (decimal) keys += fmt::format("decimal = {}\n", toml_string({*decimal}));
  if (separator) keys += fmt::format("separator = {}\n", toml_string({*separator}));
  if (skip_rows > 0) keys += fmt::format("skip_rows = {}\n", skip_rows);
  if (dates)
    keys += fmt::format("dates = \"{}\"\n",
                        datasets::date_order_names.at(static_cast<std::size_t>(*dates)));
  std::vector<std::string> codes;
  for (const std::string& code : missing) {
    const bool is_plain_number = Node::parse_value("missing", code, "").is_number() &&
                                 code.find_first_not_of("-.0123456789") == std::string::npos;
    codes.push_back(is_plain_number ? code : toml_string(code));
  }
  return codes.empty() ? keys : keys + fmt::format("missing = {}\n", toml_list(codes));
}

std::string ordering_keys(const choice::Choice& choice) {
  const pipeline::Timeline& timeline = choice.timeline;
  if (choice.order == pipeline::RowOrder::shuffled) return "shuffle = true\n";
  const auto key = [&](const char* name, const std::vector<std::size_t>& columns) {
    std::vector<std::string> parts;
    for (const std::size_t column : columns) parts.push_back(column_key(*timeline.table, column));
    return parts.empty()
               ? ""
               : fmt::format("{} = {}\n", name, parts.size() == 1 ? parts[0] : toml_list(parts));
  };
  const pipeline::Ordering& ordering = timeline.ordering;
  return (ordering.clock ? key("time", ordering.clock->columns) : "") +
         key("group", ordering.group) + (ordering.cadence.restarts ? "restarts = true\n" : "");
}

const char* describe_order(const choice::Choice& choice) {
  if (choice.order == pipeline::RowOrder::shuffled) return "a shuffled order";
  const bool is_by_time =
      choice.timeline.time_column && choice.order == pipeline::RowOrder::by_time;
  return is_by_time ? "the order of time" : "file order";
}

std::string task_keys(const choice::Choice& choice) {
  const pipeline::Layout& layout = choice.layout;
  std::string keys = layout.first_lead > 0
                         ? fmt::format("horizon = \"{}..{}\"\n", layout.first_lead, layout.horizon)
                         : fmt::format("horizon = {}\n", layout.horizon);
  std::vector<std::string> known;
  for (const std::size_t column : choice.known)
    known.push_back(column_key(*choice.timeline.table, column));
  if (!known.empty()) keys += fmt::format("known = {}\n", toml_list(known));
  if (layout.delay > 0) keys += fmt::format("delay = {}\n", layout.delay);
  if (!layout.bounds.is_open())
    keys += fmt::format("bounds = [{}, {}]\n", layout.bounds.low, layout.bounds.high);
  return keys;
}

std::string protocol_keys(const Request& request, const choice::Choice& choice) {
  const std::size_t given = choice.layout.given;
  std::string keys = "kind = \"holdout\"\n";
  if (request.test_file.empty())
    keys = given > 0 ? keys + fmt::format("train = {}\n", choice.skip)
                     : fmt::format("kind = \"online\"\nskip = {}\n", choice.skip);
  if (given > 0) keys += fmt::format("simulate = {}\n", given);
  if (request.interval) keys += fmt::format("interval = {}\n", *request.interval);
  if (!request.measure.empty()) keys += fmt::format("measure = {}\n", toml_string(request.measure));
  return keys;
}

std::string describe_unscored(const Request& request, const choice::Choice& choice) {
  if (!request.test_file.empty())
    return "the training file alone, learns all of it, and is then frozen and scored on the test "
           "file";
  return fmt::format(
      choice.layout.given > 0
          ? fmt::runtime(
                "the first {} samples, learns them, and is then frozen and scored on the rest")
          : fmt::runtime("the first {} samples, which are not scored"),
      choice.skip);
}

std::string layout_keys(const choice::Choice& choice) {
  const pipeline::Layout& layout = choice.layout;
  const datasets::Table& table = *choice.timeline.table;
  std::vector<double> weights;
  for (const pipeline::Input& input : layout.inputs) weights.push_back(input.weight);
  std::vector<std::string> targets;
  for (const pipeline::Target& target : layout.targets)
    targets.push_back(column_key(table, target.column));
  std::string keys =
      fmt::format("target = {}\n{}", targets.size() == 1 ? targets[0] : toml_list(targets),
                  draft_inputs(choice, layout.inputs));
  if (std::ranges::count(weights, 1) < std::ssize(weights))
    keys += fmt::format("input_weights = [{}]\n", fmt::join(weights, ", "));
  std::vector<std::string> scaled;
  for (const std::size_t column : layout.per_series) scaled.push_back(column_key(table, column));
  if (!scaled.empty()) keys += fmt::format("per_series = {}\n", toml_list(scaled));
  if (layout.local_lags) keys += "local_lags = true\n";
  if (layout.skips_outliers) keys += "outliers = \"skip\"\n";
  return keys + fmt::format("embedding = {}\n{}{}", layout.embedding, task_keys(choice),
                            layout.is_differenced() ? "difference = \"target\"\n" : "");
}

}  // namespace

std::string draft_inputs(const choice::Choice& choice, const std::vector<pipeline::Input>& inputs) {
  const pipeline::Vocabulary words{*choice.timeline.table, "", choice.timeline.calendar(),
                                   choice.known};
  std::vector<std::string> terms;
  for (const pipeline::Input& input : inputs) {
    const bool is_column =
        input.is_plain() && input.counts_from_target == words.is_known(input.column);
    terms.push_back(is_column ? column_key(words.table, input.column)
                              : toml_string(words.write(input)));
  }
  return fmt::format("inputs = {}\n", toml_list(terms));
}

std::string draft_comparison(const Request& request, const choice::Choice& choice) {
  std::vector<std::string> names;
  for (const pipeline::Target& target : choice.layout.targets) {
    const std::string& name = choice.timeline.table->columns[target.column].name;
    names.push_back((name == std::to_string(target.column + 1) ? "column " : "") + name);
  }
  const bool is_online = request.test_file.empty();
  const std::string assumed = fmt::format(
      "{} The rows are taken in {}. Each algorithm is tuned on {}. Its inputs are standardised and "
      "its target centred on {}.",
      fmt::join(choice.reasons, " "), describe_order(choice), describe_unscored(request, choice),
      is_online ? "those too" : "the training rows");
  const std::string files = toml_string(request.file) +
                            (is_online ? "" : "\ntest_file = " + toml_string(request.test_file));
  return fmt::format(
      "title = {}\ndescription = {}\nseed = 1\n\n[dataset]\nfile = {}\n{}{}{}"
      "standardize = true\ncenter_target = true\n\n[protocol]\n{}\n"
      "[report]\npredictions = true\n",
      toml_string(fmt::format("Predicting {} in {}", fmt::join(names, ", "), request.subject)),
      toml_string(assumed), files, reading_keys(request.reading, *choice.timeline.table),
      ordering_keys(choice), layout_keys(choice), protocol_keys(request, choice));
}

}  // namespace kafbench::suite
