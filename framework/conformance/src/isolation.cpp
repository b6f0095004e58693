#include <conformance/checks.hpp>
#include <host/child.hpp>

namespace kafbench::conformance {

Finding run_check(const Check& check, const host::Plugin& plugin, std::chrono::seconds limit) {
  // The child's report is its verdict as one byte, then the detail.
  const auto report = [&] {
    Finding finding;
    try {
      finding = check.run(plugin);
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
