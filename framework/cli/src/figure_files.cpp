#include "figure_files.hpp"

#include <fmt/format.h>

#include <boost/archive/iterators/binary_from_base64.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <reports/formats.hpp>

#include "browser.hpp"

namespace kafbench::cli {
namespace {

std::string from_base64(std::string_view text) {
  namespace iterators = boost::archive::iterators;
  using Decoder = iterators::transform_width<iterators::binary_from_base64<const char*>, 8, 6>;
  std::string bytes(Decoder(text.data()), Decoder(text.data() + text.size()));
  bytes.resize((text.find_last_not_of('=') + 1) * 3 / 4);
  return bytes;
}

}  // namespace

std::vector<std::pair<std::string, std::string>> figure_files(const results::Results& results,
                                                              const std::string& format) {
  Browser browser;
  const reports::FigureScripts scripts = reports::figure_scripts(results);
  for (const std::string& script : scripts.preparations) browser.evaluate(script + "\n;''");
  std::vector<std::pair<std::string, std::string>> files;
  for (const auto& [name, arguments] : scripts.figures) {
    std::string content = browser.evaluate(fmt::format("figureFile('{}', {})", format, arguments));
    if (format == "pdf") content = browser.print();
    files.emplace_back(name + "." + format, format == "svg" ? content : from_base64(content));
  }
  return files;
}

}  // namespace kafbench::cli
