#include "environment.hpp"

#include <base/program.hpp>
#include <fstream>
#include <set>

namespace kafbench::host {

std::string variables_named_in(const Paths& code) {
  std::set<std::string> settings;
  for (const std::filesystem::path& path : code) {
    if (path.extension() != ".py" && path.extension() != ".m") continue;
    std::ifstream file(path);
    const std::string text{std::istreambuf_iterator<char>(file), {}};
    const auto has = [&](const std::string& word) { return text.find(word) != std::string::npos; };
    if (!has("getenv") && !has("environ")) continue;
    for (const std::string& setting : base::environment()) {
      const std::string name = setting.substr(0, setting.find('='));
      if (has('"' + name + '"') || has('\'' + name + '\'')) settings.insert(setting);
    }
  }
  std::string all;
  for (const std::string& setting : settings) all += setting + '\n';
  return all;
}

}  // namespace kafbench::host
