// How a suite wants its results shown: [report], and an algorithm's colour and name in a paper.
#include <fmt/format.h>

#include <base/names.hpp>
#include <results/ranking_columns.hpp>

#include "sections.hpp"

namespace kafbench::suite {
namespace {

std::vector<std::string> read_ranking_columns(const Node& list) {
  if (list.items().empty()) list.fail_expecting(R"(a list such as ["score", "gap", "time"])");
  const Node::Names known = results::ranking_columns();
  std::vector<std::string> columns;
  for (const Node* item : list.items()) {
    const std::string name = results::ranking_column(item->text());
    if (std::ranges::count(known, name) == 0)
      item->fail(
          fmt::format("the ranking has no column \"{}\"; {}", name, base::suggest(name, known)));
    if (std::ranges::count(columns, name) > 0)
      item->fail(fmt::format("columns has {} twice", name));
    columns.push_back(name);
  }
  return columns;
}

std::string read_colour(const Node& node) {
  const std::string text = node.text();
  if (text.size() != 7 || text[0] != '#' ||
      text.find_first_not_of("0123456789abcdefABCDEF", 1) != std::string::npos)
    node.fail_expecting(R"(# and six hexadecimal digits, such as "#0072B2")");
  return fmt::format("{:06X}", std::stoul(text.substr(1), nullptr, 16));
}

// TeX would report these slips far from their cause, and only after the run. Empty if it has none.
std::string slip_in_latex(std::string_view text) {
  int depth = 0;
  bool in_mathematics = false;
  const bool has_other_mathematics =
      text.find("\\(") != std::string::npos || text.find("\\ensuremath") != std::string::npos;
  for (std::size_t at = 0; at < text.size() && depth >= 0; ++at) {
    const char c = text[at];
    if (static_cast<unsigned char>(c) < ' ')
      return "has a control character. In double quotes, \\r and \\t are such; use single quotes";
    if (c == '%' || c == '#' || c == '&') return fmt::format("has a bare {0}; write \\{0}", c);
    if ((c == '_' || c == '^') && !in_mathematics && !has_other_mathematics)
      return fmt::format("has {} outside mathematics; put $ around that part", c);
    if (c == '\\' && ++at == text.size()) return "ends with a backslash";
    depth += static_cast<int>(c == '{') - static_cast<int>(c == '}');
    in_mathematics = in_mathematics != (c == '$');
  }
  if (depth != 0) return "has a brace without its partner";
  return in_mathematics ? "has a $ without its partner" : "";
}

}  // namespace

void read_presentation(const Node* node, Suite& suite) {
  if (node == nullptr) return;
  node->allow_only({"error", "scale", "smoothing", "points", "erle", "predictions", "bands",
                    "columns", "spectrum", "constellation", "sample_rate"});
  results::Presentation& shown = suite.presentation;
  if (const Node* error = node->find("error"))
    shown.is_normalised = error->choice({"nmse", "mse"}) == 0;
  if (const Node* scale = node->find("scale"))
    shown.in_decibels = scale->choice({"db", "linear"}) == 0;
  shown.smoothing = node->integer("smoothing", 1, 1'000'000'000).value_or(0);
  shown.shows_erle = node->boolean("erle").value_or(false);
  shown.shows_bands = node->boolean("bands").value_or(false);
  if (const Node* columns = node->find("columns")) shown.columns = read_ranking_columns(*columns);
  shown.shows_spectrum = node->boolean("spectrum");
  shown.shows_constellation = node->boolean("constellation");
  if (const Node* rate = node->find("sample_rate")) {
    shown.sample_rate = rate->number();
    if (!(rate->number() >= 1e-15 && rate->number() <= 1e15))
      rate->fail_expecting("the samples in a second, from 1e-15 to 1e15, such as 20e6");
  }
  suite.shows_predictions = node->boolean("predictions");
  suite.curve_points = node->integer("points", 10, 1'000'000).value_or(suite.curve_points);
}

results::Styling read_styling(const Node& node) {
  results::Styling styling;
  if (const Node* colour = node.find("color")) styling.colour = read_colour(*colour);
  if (const Node* dash = node.find("dash")) styling.dash = read_kind<results::Dash>(*dash);
  if (const Node* label = node.find("latex_label")) {
    styling.latex_label = label->text();
    if (base::trim(styling.latex_label).empty()) label->fail("latex_label is empty");
    if (const std::string slip = slip_in_latex(styling.latex_label); !slip.empty())
      label->fail("latex_label " + slip);
  }
  return styling;
}

}  // namespace kafbench::suite
