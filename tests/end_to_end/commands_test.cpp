#include <datasets/files.hpp>

#include "support/checks.hpp"
#include "support/suites.hpp"

using namespace kafbench::test;
using kafbench::datasets::read_bytes;

namespace {

std::string write_suite(const Scratch& scratch, const std::string& algorithms) {
  scratch.write("data.csv", counting_csv(4));
  return scratch.write(
      "suite.toml",
      "dataset = { file = 'data.csv', target = 'y' }\nprotocol.skip = 2\n" + algorithms);
}

constexpr const char* persistence = "[[algorithm]]\nplugin = 'persistence'\n";

}  // namespace

TEST_CASE("run writes the files of the contract, and report writes the same page again") {
  const Scratch scratch;
  const auto out = scratch / "new/out";
  const Finished run =
      run_kafbench({"run", write_suite(scratch, persistence), "--out", out, "--save-predictions"});
  CHECK(run.status == 0);
  CHECK(run.err == "");
  CHECK_CONTAINS(run.out, "skip = 2");
  CHECK_CONTAINS(run.out, (out / "report.html").string());
  CHECK_CONTAINS(read_bytes(out / "summary.csv"),
                 "dataset,label,plugin,status,runs,rmse,rmse_std,mse_db,nmse_db,atoms,"
                 "multiplications,ns_per_sample,problem,tuned_on,eigenvalue_spread,rmse_low,rmse_"
                 "high,test,p,p_holm,verdict,steady_state_db,samples_to_threshold,samples_to_"
                 "recover,bytes,coverage,log_density,gap,runs_behind,language,mae,ber,erle_db,msd_"
                 "db,sweep,sweep_value,measure,score,score_low,score_high,errors,decisions\n"
                 "data,persistence,persistence,ok,1,10,,20,");
  CHECK(read_bytes(out / "predictions.csv") ==
        "dataset,label,run,n,target,prediction,scored,row\n"
        "data,persistence,0,0,10,0,0,0\ndata,persistence,0,1,20,10,0,1\n"
        "data,persistence,0,2,30,20,1,2\ndata,persistence,0,3,40,30,1,3\n");

  const std::string page = read_bytes(out / "report.html");
  std::filesystem::remove(out / "report.html");
  CHECK(run_kafbench({"report", out}).status == 0);
  CHECK((read_bytes(out / "report.html") == page));

  run_kafbench({"run", scratch / "suite.toml", "--out", out});
  CHECK_FALSE(std::filesystem::exists(out / "predictions.csv"));
}

TEST_CASE("a failed trial gives status 1, and the others' results") {
  const Scratch scratch;
  const std::string suite = write_suite(
      scratch,
      persistence +
          std::string("[[algorithm]]\nplugin = 'probe'\nparams = { fault = 'throw', at = 3 }"));
  const Finished run =
      run_kafbench({"run", "--plugin-dir", build_directory() / "fixtures/probe", suite, "--out",
                    scratch / "out", "--plugin-dir", build_directory() / "fixtures/unusable"});
  CHECK(run.status == 1);
  CHECK_CONTAINS(run.err, "probe on data failed at sample 3");
  CHECK_CONTAINS(run.err, "newer_abi.so: it needs plugin ABI version");
  const auto rows = read_csv(scratch / "out/summary.csv");
  CHECK(rows.at(0).at("status") == "ok");
  CHECK(rows.at(1).at("status") == "failed");
  CHECK(rows.at(1).at("rmse") == "");
}

TEST_CASE("bad input gives status 2, a message, and no output") {
  const Scratch scratch;
  const std::string out = scratch / "out";
  const std::string broken = scratch.write("broken.toml", "title = 3");
  const std::string good = write_suite(scratch, persistence);
  for (const std::vector<std::string>& arguments : std::vector<std::vector<std::string>>{
           {},
           {"rnu"},
           {"run"},
           {"run", broken, "--out", out},
           {"run", scratch / "absent.toml", "--out", out},
           {"run", good, "--out", out, "--jobs", "0"},
           {"run", good, "--out", out, "--timeout", "nan"},
           {"run", good, "--out", out, "--memory", "500"},
           {"run", good, "--out", out, "--partition", "short"},
           {"run", good, "--out", out, "--instruction-set", "MMX"},
           {"run", good, "--out", out, "--plugin-dir", scratch / "absent"},
           {"run", good, "--out", good},
           {"report", out},
           {"describe", "absent"},
           {"complexity", "--atoms", "-1"}}) {
    const Finished run = run_kafbench(arguments);
    CAPTURE(run.err);
    CHECK(run.status == 2);
    CHECK(run.out == "");
    CHECK(run.err != "");
    CHECK_FALSE(std::filesystem::exists(out));
  }
}

TEST_CASE("a write that fails leaves the earlier outputs as they were") {
  const Scratch scratch;
  const std::string suite = write_suite(scratch, persistence);
  REQUIRE(run_kafbench({"run", suite, "--with", "mean", "--out", scratch / "out"}).status == 0);
  const std::string earlier = read_bytes(scratch / "out/summary.csv");
  // The report is the only file over this size.
  const Finished run =
      run_program({"bash", "-c", "trap '' XFSZ; ulimit -f 100; exec \"$@\"", "bash",
                   build_directory() / "bin/kafbench", "run", suite, "--out", scratch / "out"});
  CHECK(run.status == 3);
  CHECK_CONTAINS(run.err, "report.html: File too large");
  CHECK(read_bytes(scratch / "out/summary.csv") == earlier);
  CHECK(std::distance(std::filesystem::directory_iterator(scratch / "out"), {}) == 5);
}

TEST_CASE("the multiplication counts are those of the paper's table") {
  const auto counts = [](const char* atoms, const char* update_size) {
    std::map<std::string, std::string> by_plugin;
    const Finished run = run_kafbench({"complexity", "--dimension", "2", "--atoms", atoms,
                                       "--update-size", update_size, "--csv"});
    for (const CsvRow& row : parse_csv(run.out))
      by_plugin[row.at("plugin")] = row.at("multiplications");
    return by_plugin;
  };
  auto found = counts("100", "7");
  for (const auto& [plugin, count] :
       std::map<std::string, std::string>{{"nlms", "8"},
                                          {"knlms", "802"},
                                          {"mknlms", "802"},
                                          {"krls-t", "49701"},
                                          {"hypass", "1113"},
                                          {"chypass", "1213"},
                                          {"l2-analytical", "1213"},
                                          {"l2-finite-sample", "19108"},
                                          {"l2-recursive", "6734"}}) {
    CHECK(found[plugin] == count);
  }
  CHECK(counts("5", "0") == counts("5", "5"));
  CHECK(counts("5", "7") == counts("5", "5"));
}

TEST_CASE("list and describe show what plugins declare, those in KAFBENCH_PLUGINS too") {
  const std::string variable =
      "KAFBENCH_PLUGINS=" + (build_directory() / "fixtures/probe").string();
  const Finished list = run_program({"env", variable, build_directory() / "bin/kafbench", "list"});
  for (const char* name : {"probe", "l2-recursive", "power-plant", "channel-switch"})
    CHECK_CONTAINS(list.out, name);
  const Finished describe = run_kafbench({"describe", "knlms"});
  for (const char* part : {"sigma = 0.5 × scale", "a number in (0, 2)", "(L + 6)r + 2", "Richard"})
    CHECK_CONTAINS(describe.out, part);
}

TEST_CASE("docs/reference.md is what kafbench list --markdown prints") {
  CHECK((read_bytes(source_directory() / "docs/reference.md") ==
         run_kafbench({"list", "--markdown"}).out));
}

TEST_CASE("new-plugin refuses a name that is unsafe or taken, and overwrites nothing") {
  const Scratch scratch;
  scratch.write("mine/notes", "precious");
  for (const char* name : {"../up", "My Filter", "a;b", "knlms", "mine"}) {
    CHECK(run_program(
              {"env", "-C", scratch.path(), build_directory() / "bin/kafbench", "new-plugin", name})
              .status == 2);
  }
  CHECK(std::distance(std::filesystem::recursive_directory_iterator(scratch.path()), {}) == 2);
}

TEST_CASE("with its standard streams closed, nothing that is printed lands in the results") {
  const Scratch scratch;
  const std::string suite =
      scratch.write("s.toml", "dataset.generator = 'lorenz'\nalgorithm.plugin = 'mean'");
  for (const std::string closing : {"2>&-", ">&-", "<&- >&- 2>&-"}) {
    // A cache that cannot be written costs a warning while the outputs are open.
    CHECK(run_program({"sh", "-c", R"("$0" run "$1" --out "$2" --cache-dir "$1/cache" )" + closing,
                       build_directory() / "bin/kafbench", suite, scratch / "out"})
              .status == 0);
    CHECK(run_kafbench({"report", scratch / "out"}).status == 0);
    CHECK(read_csv(scratch / "out/summary.csv").at(0).at("label") == "mean");
  }
}

TEST_CASE("the program carries the licences of what is built into it") {
  const std::string text = run_kafbench({"licences"}).out;
  for (const char* part : {"==== CLI11 ====", "==== cereal ====", "Boost Software License",
                           "Mozilla Public License", "d3-scale"})
    CHECK_CONTAINS(text, part);
  CHECK(text.find("was not found") == std::string::npos);
}

TEST_CASE("a number with a comma in it is refused, and not read as another") {
  for (const auto& [option, text] : {std::pair("--scale", "1,5"),
                                     {"--seed", "1,000"},
                                     {"--dimension", "0,1"},
                                     {"--seed", "-1"}}) {
    const Finished run = run_kafbench({"stream", "klms", option, text}, "1,2\n");
    CHECK(run.status == 2);
    CHECK_CONTAINS(run.err, option);
  }
  CHECK(run_kafbench({"stream", "lms", "--scale", "1", "--seed", "18446744073709551615"}, "1,2\n")
            .status == 0);
}
