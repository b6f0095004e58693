#include <array>
#include <base/checksum.hpp>
#include <base/folders.hpp>
#include <base/program.hpp>
#include <datasets/download.hpp>
#include <datasets/files.hpp>

#include "support/checks.hpp"
#include "support/files.hpp"
#include "support/server.hpp"

using namespace kafbench::datasets;
using namespace kafbench::test;

namespace {

std::string get(const std::string& url) {
  return download(url, kafbench::base::sha256("content"),
                  [](std::size_t /*done*/, std::size_t /*total*/) {});
}

// Runs the rest of a test twice: with curl alone on the path, and with Python alone.
class EachDownloader {
 public:
  EachDownloader() {
    std::filesystem::path program;
    SUBCASE("curl") { program = kafbench::base::find_program("curl"); }
    SUBCASE("Python") {
      program = std::filesystem::canonical(build_directory() / "venv/bin/python3");
    }
    create_symlink(program, folder_ / (program.filename() == "curl" ? "curl" : "python3"));
    setenv("PATH", folder_.path().c_str(), 1);
    unsetenv("KAFBENCH_PYTHON");
  }
  EachDownloader(const EachDownloader&) = delete;
  EachDownloader& operator=(const EachDownloader&) = delete;
  ~EachDownloader() { setenv("PATH", path_.c_str(), 1); }

 private:
  std::string path_ = kafbench::base::environment_variable("PATH");
  Scratch folder_;
};

std::string redirect(const std::string& to) {
  return "HTTP/1.0 302 Found\r\nLocation: " + to + "\r\n\r\n";
}

}  // namespace

TEST_CASE("a download follows redirects, and reports its progress") {
  const EachDownloader downloader;
  const Server server(
      Server::Responses{{"/old", redirect("/new")}, {"/new", Server::ok("content")}});
  std::size_t reported = 0;
  CHECK(download(server.url("/old"), kafbench::base::sha256("content"),
                 [&](std::size_t done, std::size_t /*total*/) { reported = done; }) == "content");
  CHECK(reported == 7);
}

TEST_CASE("an error, a loop, a cut connection and a wrong checksum are each named") {
  const EachDownloader downloader;
  const std::string whole = Server::ok("content");
  const Server server(Server::Responses{{"/loop", redirect("/loop")},
                                        {"/cut", whole.substr(0, whole.size() - 3)},
                                        {"/other", Server::ok("another")}});
  CHECK_CONTAINS(error_of([&] { get(server.url("/absent")); }), "404");
  CHECK_CONTAINS(error_of([&] { get(server.url("/loop")); }), "redirect");
  CHECK_CONTAINS(error_of([&] { get(server.url("/cut")); }), "3 bytes");
  CHECK_CONTAINS(error_of([&] { get(server.url("/other")); }), "wrong checksum");
}

TEST_CASE("an address is only an address, and leads to no file") {
  const EachDownloader downloader;
  const Scratch scratch;
  const std::string file = "file://" + scratch.write("file", "content");
  const Server server(
      Server::Responses{{"/[1-2];$(a)", Server::ok("content")}, {"/away", redirect(file)}});
  CHECK(get(server.url("/[1-2];$(a)")) == "content");
  for (const std::string& url : {file, server.url("/away")})
    CHECK_CONTAINS(error_of([&] { get(url); }), "cannot download");
}

TEST_CASE("without curl or Python, a fetch says that it needs one") {
  const Server mirror(Server::Responses{});
  const Scratch data;
  const Finished run = run_program({"env", "-u", "KAFBENCH_PYTHON", "PATH=" + data.path().string(),
                                    build_directory() / "bin/kafbench", "data", "fetch", "lorenz",
                                    "--data-dir", data.path(), "--mirror", mirror.url()});
  CHECK(run.status == 1);
  CHECK_CONTAINS(run.err, "needs curl or python3");
}

TEST_CASE("a download goes through the proxy of the environment") {
  const EachDownloader downloader;
  const Server origin(Server::Responses{});
  const Server proxy(Server::Responses{{origin.url("/file"), Server::ok("content")}});
  setenv("http_proxy", proxy.url().c_str(), 1);
  CHECK(get(origin.url("/file")) == "content");
  unsetenv("http_proxy");
}

TEST_CASE("a fetch that fails leaves nothing behind, and says where the file belongs") {
  const Server mirror(Server::Responses{{"/timeseries/lorenz.dat", Server::ok("not the series")}});
  const Scratch home;
  const Finished run = run_program(
      {"env", "-u", "KAFBENCH_DATA", "XDG_DATA_HOME=" + home.path().string(),
       build_directory() / "bin/kafbench", "data", "fetch", "lorenz", "--mirror", mirror.url()});
  CHECK(run.status == 1);
  CHECK_CONTAINS(run.err, (home / "kafbench/timeseries/lorenz.dat").string());
  CHECK(std::filesystem::is_empty(home.path()));
  CHECK_CONTAINS(run_kafbench({"data", "list", "--data-dir", home.path()}).out, "lorenz: missing");
}

TEST_CASE("a download trusts the certificates that the environment names") {
  const Server without_proxies(Server::Responses{});
  const Scratch scratch;
  const std::string certificate = scratch / "certificate.pem";
  REQUIRE(run_program({"openssl", "req", "-x509", "-newkey", "ed25519", "-nodes", "-subj",
                       "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1", "-keyout",
                       scratch / "key.pem", "-out", certificate})
              .status == 0);
  scratch.write("file", "content");
  const Running server(
      {"env", "-C", scratch.path(), "sh", "-c",
       "exec openssl s_server -WWW -accept 127.0.0.1:0 -cert certificate.pem -key key.pem >log"});
  std::string log;
  REQUIRE(eventually([&] {
    log = exists(scratch / "log") ? read_bytes(scratch / "log") : "";
    return log.find("ACCEPT") != std::string::npos && log.ends_with('\n');
  }));
  const std::string url =
      "https://127.0.0.1:" + std::to_string(std::stoi(log.substr(log.rfind(':') + 1))) + "/file";

  const EachDownloader downloader;
  for (const char* variable : {"CURL_CA_BUNDLE", "SSL_CERT_FILE"}) unsetenv(variable);
  CHECK_CONTAINS(error_of([&] { get(url); }), "certificate");
  for (const char* variable : {"CURL_CA_BUNDLE", "SSL_CERT_FILE"}) {
    setenv(variable, certificate.c_str(), 1);
    CHECK(get(url) == "content");
    unsetenv(variable);
  }
}

TEST_CASE("a dataset of several files has each of them fetched and checked") {
  Server::Responses responses;
  const std::array names{"train_input", "train_output", "test_input", "test_output"};
  for (const std::string name : names)
    responses["/radio/amplifier/" + name + ".csv"] = Server::ok("I,Q\n1,2\n");
  const Server mirror(responses);
  const Scratch data;
  const Finished run = run_kafbench(
      {"data", "fetch", "power-amplifier", "--data-dir", data.path(), "--mirror", mirror.url()});
  CHECK(run.status == 1);
  for (const std::string name : names)
    CHECK_CONTAINS(run.err, name + ".csv: what came has the wrong checksum");
  CHECK(std::filesystem::is_empty(data.path()));
}
