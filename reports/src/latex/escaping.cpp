#include <fmt/format.h>

#include <algorithm>
#include <base/replaced.hpp>
#include <bit>
#include <cctype>

#include "latex.hpp"

namespace kafbench::reports {
namespace {

const std::map<std::string_view, std::string_view>& replacements() {
  // Brackets and stars could be read as the option of a \\ before them, and the other braces part
  // ligatures.
  static const std::map<std::string_view, std::string_view> table{
      {"\\", R"(\textbackslash{})"},
      {"{", R"(\textbraceleft{})"},
      {"}", R"(\textbraceright{})"},
      {"$", R"(\$)"},
      {"&", R"(\&)"},
      {"#", R"(\#)"},
      {"%", R"(\%)"},
      {"_", R"(\_)"},
      {"~", R"(\textasciitilde{})"},
      {"^", R"(\textasciicircum{})"},
      {"<", R"(\textless{})"},
      {">", R"(\textgreater{})"},
      {"|", R"(\textbar{})"},
      {"\"", R"(\kafbenchglyph{\textquotedbl})"},
      {"'", R"(\kafbenchglyph{\textquotesingle})"},
      {"`", R"(\kafbenchglyph{\textasciigrave})"},
      {"[", "{[}"},
      {"]", "{]}"},
      {"*", "{*}"},
      {"–", "--{}"},
      {"—", "---{}"},
      {"“", "{``}"},
      {"”", "{''}"},
      {"‘", "{`}"},
      {"’", "{'}"},
      {"…", R"(\dots{})"},
      {"\u00a0", "~"},
      {"²", R"(\textsuperscript{2})"},
      {"³", R"(\textsuperscript{3})"}};
  return table;
}

const std::map<std::string_view, std::string_view>& symbols() {
  static const std::map<std::string_view, std::string_view> table{{"−", "-"},
                                                                  {"±", "\\pm"},
                                                                  {"×", "\\times"},
                                                                  {"·", "\\cdot"},
                                                                  {"∞", "\\infty"},
                                                                  {"≤", "\\leq"},
                                                                  {"≥", "\\geq"},
                                                                  {"≈", "\\approx"},
                                                                  {"√", "\\surd"},
                                                                  {"→", "\\rightarrow"},
                                                                  {"†", "\\dagger"},
                                                                  {"µ", "\\mu"},
                                                                  {"α", "\\alpha"},
                                                                  {"β", "\\beta"},
                                                                  {"γ", "\\gamma"},
                                                                  {"δ", "\\delta"},
                                                                  {"ε", "\\varepsilon"},
                                                                  {"ζ", "\\zeta"},
                                                                  {"η", "\\eta"},
                                                                  {"θ", "\\theta"},
                                                                  {"ι", "\\iota"},
                                                                  {"κ", "\\kappa"},
                                                                  {"λ", "\\lambda"},
                                                                  {"μ", "\\mu"},
                                                                  {"ν", "\\nu"},
                                                                  {"ξ", "\\xi"},
                                                                  {"π", "\\pi"},
                                                                  {"ρ", "\\rho"},
                                                                  {"σ", "\\sigma"},
                                                                  {"τ", "\\tau"},
                                                                  {"υ", "\\upsilon"},
                                                                  {"φ", "\\varphi"},
                                                                  {"χ", "\\chi"},
                                                                  {"ψ", "\\psi"},
                                                                  {"ω", "\\omega"},
                                                                  {"Γ", "\\Gamma"},
                                                                  {"Δ", "\\Delta"},
                                                                  {"Θ", "\\Theta"},
                                                                  {"Λ", "\\Lambda"},
                                                                  {"Ξ", "\\Xi"},
                                                                  {"Π", "\\Pi"},
                                                                  {"Σ", "\\Sigma"},
                                                                  {"Φ", "\\Phi"},
                                                                  {"Ψ", "\\Psi"},
                                                                  {"Ω", "\\Omega"}};
  return table;
}

// pdflatex knows only some characters, so the style file decides on those past Latin-1.
std::string wide_character(std::string_view bytes) {
  if (const auto symbol = symbols().find(bytes); symbol != symbols().end())
    return fmt::format(R"(\ensuremath{{{}}})", symbol->second);
  unsigned code = static_cast<unsigned char>(bytes[0]) & (0x7FU >> bytes.size());
  for (const unsigned char byte : bytes.substr(1)) code = code << 6U | (byte & 0x3FU);
  // Every font encoding has these letters, but for eth and thorn.
  if (code >= 0xC0 && code <= 0xFF && (code | 0x20U) != 0xF0 && (code | 0x20U) != 0xFE)
    return std::string(bytes);
  return fmt::format(R"({{\kafbenchchar{{{:04X}}}{{{}}}}})", code, bytes);
}

bool is_letter(std::string_view text, std::size_t at) {
  return at < text.size() && std::isalpha(static_cast<unsigned char>(text[at])) != 0;
}

// A line break must not part a setting from its value.
std::string tied_text(const std::string& text) {
  return base::replaced(latex_text(text), " = ", "~=~");
}

}  // namespace

std::string latex_text(std::string_view text) {
  std::string escaped;
  for (std::size_t at = 0; at < text.size();) {
    const auto first = static_cast<unsigned char>(text[at]);
    const std::string_view character = text.substr(at, std::max(std::countl_one(first), 1));
    const bool is_apostrophe = first == '\'' && is_letter(text, at - 1);
    const auto replacement = replacements().find(character);
    if (replacement != replacements().end() && !is_apostrophe) {
      escaped += replacement->second;
    } else if (first > 127) {
      escaped += wide_character(character);
    } else {
      if ((first == '-' || first == ',') && escaped.ends_with(character)) escaped += "{}";
      escaped += first < ' ' || first == 127 ? " " : character;
    }
    at += character.size();
  }
  return escaped;
}

std::string latex_name(const Legend& legend, const std::string& text) {
  const auto key = std::ranges::find(legend.keys(), text, &Legend::Key::label);
  if (key == legend.keys().end()) return latex_text(text);
  const std::string& own = (key->parent ? legend[*key->parent] : *key).styling.latex_label;
  return own.empty() ? tied_text(text) : "{" + own + "}" + tied_text(key->values);
}

LatexCaption latex_caption(const std::string& title, const std::string& caption) {
  const std::size_t end = std::min(caption.find(". "), caption.size());
  return {latex_text(title + ". " + caption.substr(0, end + 1)),
          latex_text(caption.substr(std::min(end + 2, caption.size())))};
}

std::string latex_spans(const std::vector<Span>& spans) {
  std::string joined;
  for (const auto& [text, kind] : spans) {
    const bool is_value =
        kind == Span::Kind::given || kind == Span::Kind::tuned || kind == Span::Kind::preset;
    if (!joined.empty()) joined += is_value ? ", " : " ";
    const std::string plain = is_value ? tied_text(text) : latex_text(text);
    if (kind == Span::Kind::strong || kind == Span::Kind::given) {
      joined += "\\textbf{" + plain + "}";
    } else if (kind == Span::Kind::formula) {
      joined += latex_formula(text);
    } else if (kind == Span::Kind::equation) {
      joined += "\\texttt{" + plain + "}";
    } else if (kind == Span::Kind::tuned || kind == Span::Kind::problem) {
      joined += "\\emph{" + plain + "}";
    } else {
      joined += plain;
    }
  }
  return joined;
}

}  // namespace kafbench::reports
