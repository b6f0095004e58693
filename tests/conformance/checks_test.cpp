#include <conformance/checks.hpp>
#include <cstdlib>
#include <regex>

#include "support/checks.hpp"
#include "support/files.hpp"
#include "support/plugins.hpp"

using namespace kafbench;
using namespace kafbench::test;
using Verdict = conformance::Finding::Verdict;

namespace {

std::string faulty_library() { return build_directory() / "fixtures/faulty/faulty.so"; }
std::string complex_only_library() {
  return build_directory() / "fixtures/complex-only/complex-only.so";
}

conformance::Finding with_fault(const char* fault, const conformance::Check& check,
                                int seconds = 60, const host::Form& form = 3) {
  setenv("FAULT", fault, 1);
  auto finding = conformance::run_check(
      check, {*host::open_plugin({.name = faulty_library()}), form}, std::chrono::seconds(seconds));
  unsetenv("FAULT");
  return finding;
}

std::vector<conformance::Check> checks_of_faulty(const host::Form& form) {
  return conformance::checks_for({*host::open_plugin({.name = faulty_library()}), form});
}

void check_passes_all(const std::string& library) {
  const Finished run = run_kafbench({"check-plugin", library});
  CAPTURE(run.out);
  CHECK(run.status == 0);
  CHECK(run.out.find("skipped") == std::string::npos);
}

}  // namespace

TEST_CASE("every shipped plugin passes every check") {
  for (const auto& shipped : shipped_plugins().plugins())
    check_passes_all(shipped.second->source().name);
}

TEST_CASE("the example in C, from another compiler, passes every check and learns") {
  const std::string library = build_directory() / "fixtures/example-filter.so";
  check_passes_all(library);
  const auto plugin = host::open_plugin({.name = library});
  const auto model = plugin->create({{0.1}}, 2, 1);
  Stream stream = smooth_stream(3000);
  for (std::size_t n = 0; n < 3000; ++n)
    stream.targets[n] = 2 * stream.input(n)[0] - stream.input(n)[1];
  CHECK(normalised_error(stream, process(*model, stream), 2000) < 1e-6);
}

TEST_CASE("each check fails for the fault that it is named after, and passes without it") {
  for (const conformance::Check& check : checks_of_faulty(3)) {
    const std::string name = check.name;
    CAPTURE(name);
    CHECK(with_fault("none", check).verdict == Verdict::passed);
    const conformance::Finding finding = with_fault(check.name, check);
    CHECK(finding.verdict == Verdict::failed);
    CHECK_CONTAINS(finding.detail,
                   name == "ranges" ? "With step = 1" : "the prediction for sample");
  }
}

TEST_CASE("each check finds a fault that only complex models, or those of several outputs, have") {
  for (const auto& [kind, form] : {std::pair("complex", host::Form(6, 2, true)),
                                   {"outputs", host::Form(3, 4)},
                                   {"complex outputs", host::Form(6, 8, true)}}) {
    setenv("FAULT_IN", kind, 1);
    for (const conformance::Check& check : checks_of_faulty(form)) {
      const std::string where = std::string(kind) + ": " + check.name;
      CAPTURE(where);
      CHECK(with_fault("none", check, 60, form).verdict == Verdict::passed);
      CHECK(with_fault(check.name, check, 60, form).verdict == Verdict::failed);
    }
  }
  unsetenv("FAULT_IN");
}

TEST_CASE("check-plugin tries each kind of data that is offered, and says which number is wrong") {
  const auto output = [](const std::string& fault, const std::string& kind) {
    const Finished run =
        run_program({"env", "FAULT=" + fault, "FAULT_IN=" + kind,
                     build_directory() / "bin/kafbench", "check-plugin", faulty_library()});
    CHECK(run.status == 1);
    return std::regex_replace(run.out, std::regex(R"(\s+)"), " ");
  };
  const std::string hard = output("hard-inputs", "complex outputs");
  CHECK_CONTAINS(hard, "1 of 36 checks failed");
  CHECK(hard.find("On complex data with 4 outputs") < hard.find("FAILED"));
  CHECK_CONTAINS(hard, "the imaginary part of the prediction for sample 0 and output 3");
  CHECK_CONTAINS(output("real-inputs", "complex"), "the imaginary part of input 0");
  CHECK_CONTAINS(output("both-parts", "complex"), "the imaginary parts of the targets");
  CHECK_CONTAINS(output("each-output", "outputs"), "output 1 do not depend on its own targets");
  CHECK_CONTAINS(output("one-variance", "outputs"), "the variance for sample 250 and output 0");
}

TEST_CASE("check-plugin finds a filter that is wrong only on a delay line, or peeks along it") {
  const std::string library = build_directory() / "fixtures/line-reader/line-reader.so";
  check_passes_all(library);
  for (const std::string fault : {"long", "peeks"}) {
    CAPTURE(fault);
    const Finished run = run_program(
        {"env", "FAULT=" + fault, build_directory() / "bin/kafbench", "check-plugin", library});
    CHECK_CONTAINS(run.out, "FAILED   delay-line");
    CHECK_CONTAINS(run.out, "1 of 9 checks failed");
  }
}

TEST_CASE("a class that is only complex passes every check, on real data too") {
  check_passes_all(complex_only_library());
}

TEST_CASE("a plugin for complex data may refuse real ones, and is then not checked on them") {
  const Finished run = run_program({"env", "REFUSE_REAL=1", build_directory() / "bin/kafbench",
                                    "check-plugin", complex_only_library()});
  CHECK(run.status == 0);
  CHECK_CONTAINS(run.out, "It refuses real data");
  CHECK(run.out.rfind("skipped") < run.out.find("On complex data"));
}

TEST_CASE("a crash, an exit and a hang are findings") {
  const conformance::Check check = checks_of_faulty(3).front();
  CHECK_CONTAINS(with_fault("crash", check).detail, "It crashed");
  CHECK_CONTAINS(with_fault("exit", check).detail, "It exited with status 0");
  CHECK_CONTAINS(with_fault("hang", check, 1).detail, "had not finished after 1 s");
}

TEST_CASE("check-plugin exits with 1 for a failed check, and 2 for what is no plugin") {
  const Finished run = run_program({"env", "FAULT=saving", build_directory() / "bin/kafbench",
                                    "check-plugin", faulty_library()});
  CHECK(run.status == 1);
  CHECK_CONTAINS(run.out, "1 of 8 checks failed");
  CHECK(
      run_kafbench({"check-plugin", build_directory() / "fixtures/unusable/no_entry.so"}).status ==
      2);
}
