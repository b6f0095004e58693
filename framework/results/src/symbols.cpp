#include <algorithm>
#include <base/median.hpp>
#include <results/symbols.hpp>
#include <set>

namespace kafbench::results {
namespace {

// How far nearly all of the last values are from their middle, which no wild one decides.
double size_of_constellation(const Exam& exam, std::size_t output) {
  std::vector<double> reals;
  std::vector<double> imaginaries;
  for (std::size_t n = exam.samples - std::min<std::size_t>(exam.samples, 1000); n < exam.samples;
       ++n) {
    reals.push_back(exam.truth(n, output).real());
    imaginaries.push_back(exam.truth(n, output).imag());
  }
  const Complex middle(base::median(reals), base::median(imaginaries));
  std::vector<double> distances;
  for (std::size_t i = 0; i < reals.size(); ++i)
    distances.push_back(std::abs(Complex(reals[i], imaginaries[i]) - middle));
  const auto place = distances.begin() + 9 * (std::ssize(distances) - 1) / 10;
  std::ranges::nth_element(distances, place);
  return std::max(*place, 1e-7 * std::abs(middle));
}

}  // namespace

std::vector<Complex> find_symbols(const Exam& exam, std::size_t output) {
  constexpr std::size_t most = 1024;
  const double reach = 1e-5 * size_of_constellation(exam, output);
  std::set<std::pair<double, double>> found;
  for (std::size_t n = 0; n < exam.samples; ++n) {
    const Complex value = exam.truth(n, output);
    if (found.contains({value.real(), value.imag()})) continue;
    const auto is_near = [&](const auto& symbol) {
      return std::abs(symbol.second - value.imag()) <= reach;
    };
    if (std::any_of(found.lower_bound({value.real() - reach, -HUGE_VAL}),
                    found.upper_bound({value.real() + reach, HUGE_VAL}), is_near))
      continue;
    found.emplace(value.real(), value.imag());
    if (found.size() > most) return {};
  }
  std::vector<Complex> symbols;
  for (const auto& [real, imaginary] : found) symbols.emplace_back(real, imaginary);
  return symbols;
}

}  // namespace kafbench::results
