#include <host/child.hpp>

#include "exercise.hpp"

namespace kafbench::conformance {
namespace {

// A plugin for complex data may decline real ones. Any other refusal is left for the check to meet.
Finding run_unless_declined(const Check& check, const Subject& subject) {
  try {
    if (subject.plugin.takes_complex() && !subject.form.is_complex) make_model(subject);
  } catch (const host::ModelError& error) {
    if (error.refused())
      return {Finding::Verdict::not_offered, std::string("It refuses real data: ") + error.what()};
  }
  return check.run(subject);
}

}  // namespace

Finding run_check(const Check& check, const Subject& subject, std::chrono::seconds limit) {
  // The child's report is its verdict as one byte, then the detail.
  const auto report = [&] {
    Finding finding;
    try {
      finding = run_unless_declined(check, subject);
    } catch (const std::exception& error) {
      finding = {Finding::Verdict::failed, error.what()};
    }
    return static_cast<char>(finding.verdict) + finding.detail;
  };
  const auto [output, fault] = host::run_isolated(report, {limit, host::default_memory_limit(4)});
  if (!fault.empty()) return {Finding::Verdict::failed, "I" + fault.substr(1) + "."};
  return {static_cast<Finding::Verdict>(output[0]), output.substr(1)};
}

}  // namespace kafbench::conformance
