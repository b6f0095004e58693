#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <reports/introduction.hpp>
#include <reports/wording.hpp>

namespace kafbench::reports {
namespace {

// With all their digits, since they define the system.
std::string constants_text(const results::Dataset& dataset) {
  std::vector<std::string> texts;
  for (const auto& [name, value] : dataset.constants) {
    if (dataset.sweep && dataset.sweep->has(name)) continue;
    std::string text = value_text(value);
    if (const auto* number = std::get_if<double>(&value)) text = fmt::to_string(*number);
    if (const auto* list = std::get_if<std::vector<double>>(&value);
        list != nullptr && list->size() <= longest_list_shown)
      text = fmt::format("[{}]", fmt::join(*list, ", "));
    // A complex one is kept as text.
    if (const auto* own = std::get_if<std::string>(&value);
        own != nullptr && (own->ends_with("j]") || own->ends_with('j')) &&
        own->find_first_not_of("0123456789.e+-j[], ") == std::string::npos) {
      const auto count = static_cast<std::size_t>(std::ranges::count(*own, 'j'));
      text = count > longest_list_shown ? fmt::format("{} complex numbers", count) : *own;
    }
    texts.push_back(fmt::format("{} = {}", name, text));
  }
  return texts.empty() ? "" : fmt::format("with {}", fmt::join(texts, ", "));
}

std::vector<Remark> remarks_on(const results::Results& results, const results::Dataset& dataset) {
  using enum Remark::Kind;
  std::vector<Remark> remarks{{description, dataset.description}};
  for (const std::string& text : dataset.equations) remarks.push_back({equation, text});
  remarks.insert(remarks.end(),
                 {{equation, constants_text(dataset)},
                  {method, describe_task(dataset, dataset.view)},
                  {method, describe_protocol(dataset)},
                  {method, describe_errors(dataset)},
                  {method, describe_models(results, dataset)},
                  {dataset.is_tuned_on_test() ? warning : method, describe_tuning(dataset)}});
  for (const std::string& text : dataset.notes) remarks.push_back({note, text});
  std::erase_if(remarks, [](const Remark& remark) { return remark.text.empty(); });
  return remarks;
}

}  // namespace

Introductions introduce(const results::Results& results, const results::Experiment& experiment) {
  Introductions made;
  for (const results::Dataset* dataset : experiment.datasets)
    made.own.push_back(remarks_on(results, *dataset));
  for (const Remark& remark : made.own.front()) {
    if (std::ranges::all_of(made.own,
                            [&](const auto& own) { return std::ranges::count(own, remark) > 0; }))
      made.shared.push_back(remark);
  }
  for (std::vector<Remark>& own : made.own)
    std::erase_if(
        own, [&](const Remark& remark) { return std::ranges::count(made.shared, remark) > 0; });
  return made;
}

}  // namespace kafbench::reports
