#include <fmt/format.h>

#include <base/checksum.hpp>
#include <base/folders.hpp>
#include <base/shell.hpp>
#include <cstdlib>
#include <datasets/catalogue.hpp>
#include <datasets/files.hpp>
#include <future>

#include "gps.hpp"

namespace kafbench::datasets {
namespace {

std::string on_github(std::string_view repository, std::string_view commit, std::string_view path) {
  return fmt::format("https://raw.githubusercontent.com/{}/{}/{}", repository, commit, path);
}

CatalogueEntry from_kafbox(std::string name, std::string description, const std::string& file,
                           std::string checksum, Defaults defaults) {
  return {.name = std::move(name),
          .description = std::move(description),
          .credit =
              "From the Kernel Adaptive Filtering Toolbox (KAFBOX) by Steven Van Vaerenbergh. "
              "FreeBSD licence.",
          .path = "timeseries/" + file,
          .url = on_github("steven2358/kafbox", "694cf94df02a9728a90d7bacda1a8520b425f86f",
                           "data/" + file),
          .checksum = std::move(checksum),
          .defaults = std::move(defaults)};
}

}  // namespace

const std::vector<CatalogueEntry>& catalogue() {
  static const std::vector<CatalogueEntry> entries{
      {.name = "power-plant",
       .description =
           "Hourly output of a combined cycle power plant (PE, in MW) and its ambient conditions",
       .credit = "Combined Cycle Power Plant, by Pınar Tüfekci and Heysem Kaya (2014), UCI Machine "
                 "Learning Repository, doi 10.24432/C5002N. CC BY 4.0.",
       .path = "ccpp/Folds5x2_pp.xlsx",
       .url = on_github("Yvette0512/DSCI552", "c8f02beed39c48db027067a32bd1e9f2d2e805d2",
                        "Folds5x2_pp.xlsx"),
       .checksum = "ddcda6f5ba01b3a9954eeceaae66d6fff5a0ee4cbf099dea42463579e912fecc",
       .defaults = {.target = "PE"},
       .shuffle_sheets = {"Sheet1", "Sheet2", "Sheet3", "Sheet4", "Sheet5"}},
      {.name = "gps",
       .description = "Simulated ranges from GPS satellites to a real vehicle's path, in metres",
       .credit =
           "GPSdata.mat, by Isaac Skog, KTH Royal Institute of Technology. No licence is stated.",
       .path = "gps/GPSdata.mat",
       .url = on_github("ChristianRyan/EKF-KTH", "e259bc5ab9b1a71c7ff527a7904fc4697834b6bb",
                        "GPSdata.mat"),
       .checksum = "b1acdc04ee74500d53681d59bc15f8bdcc62f29f6db42f6af8084a1b49445993",
       .defaults = gps_defaults(),
       .read = read_gps},
      from_kafbox("lorenz", "One coordinate of the Lorenz system", "lorenz.dat",
                  "187050758c1faaa3f7c3e6b6031a43efe9bbbdc901cf3b1342d023d4ebbc2337",
                  {.embedding = 6}),
      from_kafbox("mackey-glass-30", "The Mackey-Glass series with delay 30", "mg30.dat",
                  "729e59a5f0251b352c155bb29b55c2c613dda93abd2e126f0dd6031d3ac3b5e7",
                  {.embedding = 7}),
      from_kafbox("santa-fe", "Intensity of a chaotic laser, from the Santa Fe competition",
                  "santafe.dat", "2445f3df2b91cfb41c3f4f1143e8882e8329b9449ec7ffc739c6d4bd5c6650a0",
                  {.embedding = 6}),
      from_kafbox("mimo-testbed", "Input and output of a measured radio channel",
                  "mimotestbed8K.dat",
                  "f1824ff9c5470a0301f75bfe7bef7784acc567debaa95031874549e65c9dd43b",
                  {.target = "2", .inputs = {"1"}, .embedding = 4})};
  return entries;
}

Source open_catalogued(const CatalogueEntry& entry, const std::filesystem::path& data_directory,
                       const ReadOptions& options, bool with_shuffles) {
  const std::string path = (data_directory / entry.path).string();
  const std::string remedy = fmt::format(
      "Run\n  kafbench data fetch {}{}\nor download\n  {}\nby hand, to\n  {}", entry.name,
      data_directory == default_data_directory()
          ? ""
          : " --data-dir " + base::shell_word(data_directory.string()),
      entry.url, path);
  if (std::error_code ignored; !std::filesystem::exists(path, ignored)) {
    throw DataError(fmt::format("the {} data is not here. {}", entry.name, remedy));
  }
  const std::string bytes = read_bytes(path);
  if (base::sha256(bytes) != entry.checksum) {
    throw DataError(fmt::format("{} is not the published {} file, for its checksum differs. {}",
                                path, entry.name, remedy));
  }
  const auto read = [&](const ReadOptions& chosen) {
    return std::make_shared<const Table>(entry.read != nullptr ? entry.read(path)
                                                               : read_table(bytes, path, chosen));
  };
  Source source{entry.name, entry.description, entry.credit, entry.checksum, entry.defaults};
  if (with_shuffles && !options.sheet) {
    std::vector<std::future<SharedTable>> sheets;
    for (const std::string& sheet : entry.shuffle_sheets) {
      ReadOptions of_sheet = options;
      of_sheet.sheet = sheet;
      sheets.push_back(std::async(read, of_sheet));
    }
    for (auto& sheet : sheets) source.shuffles.push_back(sheet.get());
  }
  source.table = for_every_seed(source.shuffles.empty() ? read(options) : source.shuffles[0]);
  return source;
}

Source open_edition(const CatalogueEntry& entry, const std::filesystem::path& path) {
  const auto table = std::make_shared<const Table>(entry.read(path));
  Source source{
      .name = entry.name, .checksum = base::sha256_of_file(path), .defaults = entry.defaults};
  if (source.checksum == entry.checksum) source.credit = entry.credit;
  source.table = for_every_seed(table);
  return source;
}

std::filesystem::path default_data_directory() {
  return base::user_folder("KAFBENCH_DATA", "XDG_DATA_HOME", ".local/share");
}

}  // namespace kafbench::datasets
