#include <cmath>
#include <datasets/dates.hpp>
#include <numbers>
#include <pipeline/input.hpp>

namespace kafbench::pipeline {

namespace {

double day_of_month(double time, double wanted) {
  const int month = datasets::month_number(time) + (wanted < 0 ? 1 : 0);
  const double start = datasets::start_of_day(std::floor(month / 12.0), month % 12 + 1, 1);
  const double day = std::floor((time - start) / datasets::seconds_in_a_day) + (wanted < 0 ? 0 : 1);
  return wanted == 0 ? day : static_cast<double>(day == wanted);
}

}  // namespace

double calendar_term(const Input& input, double time) {
  if (std::isnan(time)) return time;
  if (input.kind == Input::Kind::weekend) return datasets::weekday_of(time) >= 5 ? 1 : 0;
  if (input.kind == Input::Kind::month_day) return day_of_month(time, input.constant);
  const double angle = 2 * std::numbers::pi * std::fmod(time, input.constant) / input.constant;
  // What should be 0 must be so exactly, or standardising would magnify its rounding.
  return std::round(1e9 * (input.kind == Input::Kind::sine ? std::sin(angle) : std::cos(angle))) /
         1e9;
}

}  // namespace kafbench::pipeline
