#include <fmt/format.h>

#include <datasets/files.hpp>
#include <reports/findings.hpp>
#include <reports/formats.hpp>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench;
using namespace kafbench::test;

namespace {

constexpr std::string_view awkward = R"(=</script>"a"%_\input{x}$&#~^|--[1]*,,}é)";

// With that text wherever a user can put it, and runs that end in every way.
const results::Results& awkward_results() {
  static const results::Results results = [] {
    std::string column = "\"";
    for (const char c : awkward) column.append(c == '"' ? 2 : 1, c);
    std::string csv = column + "\",y\n";
    for (int n = 0; n < 120; ++n) csv += fmt::format("{},{}\n", 3 * std::sin(n), std::sin(2 * n));
    return run_suite(fmt::format(R"(
        title = 'T{0}中'
        report.predictions = true
        description = 'D{0}'
        dataset = [{{ file = 'data.csv', target = 'y', label = '{0}S', changes = [60] }},
                   {{ generator = 'noisy-function', params.samples = 60, label = 'plain' }}]
        tuning.draws = 3
        reference = {{ label = '[R{0}', rmse = 0.5, std = 0.1, source = '{0}', dataset = 'plain' }}
        claim = {{ text = 'C{0}', algorithm = '{0}', beats = 'wild', dataset = 'plain' }}
        algorithm = [{{ plugin = 'knlms', label = '{0}', tune = ['step'] }},
                     {{ plugin = 'ekf', label = 'σ', sweep.hidden = [1, 2] }},
                     {{ plugin = 'probe', label = 'wild', params = {{ fault = 'nan', at = 50 }} }},
                     {{ plugin = 'probe', label = 'huge', params = {{ predicts = 'width', width = 1e100 }} }},
                     {{ plugin = 'probe', label = 'broken', params.fault = 'create' }}])",
                                 awkward),
                     csv)
        .results;
  }();
  return results;
}

// The text of the PDF that the files make, without its white space.
std::string typeset(const std::map<std::string, std::string>& files,
                    const std::string& folder = "") {
  const Scratch scratch;
  for (const auto& [name, content] : files)
    scratch.write(name == "report.tex" ? name : folder + name, content);
  const Finished built = run_program({"bash", "-c", R"(
      cd "$1" && latex() { pdflatex -halt-on-error -interaction=nonstopmode report; } && latex &&
      if grep -q bibdata report.aux; then bibtex report && latex; fi && pdftotext -raw report.pdf)",
                                      "bash", scratch.path()});
  REQUIRE_MESSAGE(
      built.status == 0,
      built.out.substr(built.out.size() - std::min<std::size_t>(built.out.size(), 1500)));
  CHECK(built.out.find("Warning--") == std::string::npos);
  std::string text = datasets::read_bytes(scratch / "report.txt");
  std::erase_if(text, [](char c) { return c == ' ' || c == '\n'; });
  return text;
}

}  // namespace

TEST_CASE("the LaTeX report compiles, and prints users' text as it was typed") {
  const auto files = reports::render_latex(awkward_results());
  const std::string text = typeset(files);
  for (const std::string& part :
       {fmt::format("T{}[U+4E2D]", awkward), fmt::format("D{}", awkward),
        fmt::format("{}S", awkward), fmt::format("[R{}", awkward), fmt::format("C{}", awkward)})
    CHECK_CONTAINS(text, part);
  CHECK_CONTAINS(text, "divergedatsample50");
  CHECK_CONTAINS(text, "Onlinepredictionoftimeseriesdatawithkernels");
  CHECK_CONTAINS(files.at("references.bib"),
                 "author = {C. Richard and J. C. M. Bermudez and P. Honeine}");
  CHECK_CONTAINS(files.at("references.bib"), "volume = {57}");
}

TEST_CASE("a figure and a table can be lifted into a two-column paper") {
  auto files = reports::render_latex(awkward_results());
  files["report.tex"] = R"(\documentclass[twocolumn]{article}\usepackage{lmodern}
      \usepackage{latex/kafbench}\renewcommand{\kafbenchpath}{latex/}
      \begin{document}\input{latex/dataset-1-fit}\input{latex/dataset-2-ranking-full}\end{document})";
  const std::string text = typeset(files, "latex/");
  CHECK_CONTAINS(text, "Figure1:");
  CHECK_CONTAINS(text, "95%interval");
}

TEST_CASE("in a two-column paper, floats keep their size and the author's fonts stay outlines") {
  const Ran ran = run_suite(R"(
      dataset = { generator = 'channel-switch', params.samples = 1000, label = 'a "b" þ' }
      protocol = { kind = 'holdout', train = 0.9, test_curve = true, runs = 3 }
      algorithm = [{ plugin = 'knlms', label = 'Kernel normalised LMS' }, { plugin = 'nlms', label = 'Normalised least mean squares' },
                   { plugin = 'rls' }, { plugin = 'mean' }])");
  const Scratch scratch;
  for (const auto& [name, content] : reports::render_latex(ran.results))
    scratch.write(name, content);
  // The second has a narrower page, and Computer Modern.
  for (const char* paper :
       {R"([journal]{IEEEtran}\AtBeginDocument{\def\resizebox{\errmessage{a float was shrunk}}})",
        "[twocolumn]{article}"}) {
    CAPTURE(paper);
    scratch.write("paper.tex", std::string("\\documentclass") + paper + R"(\usepackage{kafbench}
        \begin{document}The author's text. \typeout{encoding \csname f@encoding\endcsname}
        \input{dataset-1-ranking}\input{dataset-1-errors}\input{dataset-1-test-curve}\input{dataset-1-scores}
        \input{dataset-1-cost-time}\end{document})");
    const Finished built = run_program(
        {"bash", "-c",
         R"(cd "$1" && pdflatex -halt-on-error -interaction=nonstopmode paper && pdffonts paper.pdf && pdftotext paper.pdf -)",
         "bash", scratch.path()});
    REQUIRE_MESSAGE(built.status == 0, built.out);
    CHECK_CONTAINS(built.out, "encoding OT1");
    CHECK_CONTAINS(built.out, "frozen, scored");
    for (const char* fault : {"Type 3", "Overfull", "Holm"})
      CHECK_MESSAGE(built.out.find(fault) == std::string::npos, fault);
  }
}

TEST_CASE("users' text stays text in Markdown and CSV") {
  const std::string markdown = reports::render_markdown(awkward_results());
  CHECK_CONTAINS(markdown, R"(| =\</script\>"a"%\_\\input{x}\$\&\#\~^\|--\[1\]\*,,}é |)");
  CHECK_CONTAINS(markdown, "| \\# | Algorithm | RMSE | 95% interval |");
  CHECK_CONTAINS(results::summary_csv(awkward_results()),
                 R"(plain,"'=</script>""a""%_\input{x}$&#~^|--[1]*,,}é",knlms,ok)");
}

TEST_CASE("the opening sentences say who won, who is tied, and what it cost") {
  const Ran ran = run_suite(R"(
      dataset.generator = 'channel-switch'
      algorithm = [{ plugin = 'nlms', label = 'A' }, { plugin = 'nlms', label = 'B' }, { plugin = 'mean' },
                   { plugin = 'probe', params.fault = 'nan' }])");
  const results::Dataset& dataset = ran.results.datasets[0];
  const std::string text = reports::describe_outcome(ran.results, dataset, results::place(dataset));
  for (const char* part :
       {"A has the lowest RMSE", "B (0% worse) is tied with it",
        "times the RMSE) is significantly worse", "11 multiplications", "probe diverged."})
    CHECK_CONTAINS(text, part);
}

TEST_CASE("a rank test opens a report only from five datasets on") {
  std::string datasets;
  for (int count = 1; count <= 5; ++count) {
    datasets += "[[dataset]]\ngenerator = 'noisy-function'\nparams.samples = 100\n";
    const Ran ran =
        run_suite("algorithm = [{ plugin = 'knlms' }, { plugin = 'mean' }]\n" + datasets);
    CHECK(reports::describe_overall(ran.results).empty() == (count < 5));
    CHECK((reports::render_markdown(ran.results).find("Mean rank") != std::string::npos) ==
          (count > 1));
  }
}

TEST_CASE("each page carries the licences of its scripts") {
  const std::string page = reports::render_html(
      run_suite("dataset.generator = 'lorenz'\nalgorithm.plugin = 'mean'").results);
  for (const char* part :
       {"d3-array", "Mike Bostock", "University of Washington", "fast-json-patch"})
    CHECK_CONTAINS(page.substr(0, page.find("<script")), part);
}

TEST_CASE("the Pareto front has what nothing beats on both cost and accuracy") {
  // By their formulas LMS costs less than NLMS, and RLS more. This LMS learns almost nothing.
  const std::string markdown = reports::render_markdown(run_suite(R"(
      dataset.generator = 'channel-switch'
      algorithm = [{ plugin = 'nlms' }, { plugin = 'lms', params.step = 1e-4 }, { plugin = 'rls', params.regularization = 1e6 }])")
                                                            .results);
  const auto is_marked = [&](const std::string& label) {
    const std::size_t row = markdown.find("| " + label + " |", markdown.find("| Formula |"));
    return markdown.substr(markdown.find("| – |", row), 10).find('*') != std::string::npos;
  };
  CHECK(is_marked("lms"));
  CHECK(is_marked("nlms"));
  CHECK_FALSE(is_marked("rls"));
}

TEST_CASE("a figure over dates compiles, with dates for its ticks") {
  const Ran ran = run_suite(
      "dataset = { file = 'data.csv', target = 'y', time = 'year', inputs = ['y[n-1]', 'y[n-2]'] "
      "}\n"
      "algorithm.plugin = 'rls'",
      make_csv("year,y", 100, [](std::size_t n, base::Random& random) {
        return fmt::format("{},{}", 1900 + n, random.normal());
      }));
  const std::string text = typeset(reports::render_latex(ran.results));
  // Half way from 1921, the first scored year, to 1999.
  CHECK_CONTAINS(text, "1960-01-01");
  CHECK_CONTAINS(text, "Theinputsthatmattered");
}
