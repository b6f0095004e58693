// What a saved model is for, in words.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <deploy/live_model.hpp>

namespace kafbench::deploy {

namespace {

std::string rows_text(std::size_t count) {
  return fmt::format("{} row{}", count, count == 1 ? "" : "s");
}

std::string names_of(const pipeline::Feed& feed, const auto& columns) {
  std::vector<std::string> names;
  for (const std::size_t column : columns) names.push_back(feed.format().names[column]);
  return fmt::to_string(fmt::join(names, ", "));
}

std::string describe_timing(const pipeline::Feed& feed, std::size_t leads) {
  const pipeline::Layout& layout = feed.layout();
  const std::size_t longest = layout.horizon + leads - 1;
  std::string text = "It predicts " + names_of(feed, feed.target_columns());
  if (longest > 0)
    text += fmt::format(" {}{} ahead", leads > 1 ? fmt::format("{} to ", layout.horizon) : "",
                        rows_text(longest));
  const std::vector<std::size_t> own = feed.own_inputs();
  if (!own.empty()) text += fmt::format(", for a row that has {}", names_of(feed, own));
  if (layout.delay > 0)
    text += fmt::format(". Each target counts as known {} after its own", rows_text(layout.delay));
  return text + '.';
}

}  // namespace

std::string describe_task(const Deployment& deployment) {
  if (!deployment.track)
    return fmt::format("It takes {} inputs as its algorithm sees them, with no lags or scaling.",
                       deployment.signature.dimension);
  const pipeline::Layout& layout = deployment.track->feed.layout();
  std::string text = describe_timing(deployment.track->feed, deployment.longer_leads.size() + 1);
  if (layout.given > 0)
    text += fmt::format(" It was chosen to run free: give it {} targets, and then rows without.",
                        layout.given);
  if (!layout.bounds.is_open())
    text += fmt::format(" Its answers lie from {} to {}.", layout.bounds.low, layout.bounds.high);
  if (deployment.track->is_frozen) text += " It is frozen, as it was when it was scored.";
  return text;
}

}  // namespace kafbench::deploy
