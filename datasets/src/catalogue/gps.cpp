#include "gps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "readers/mat_file.hpp"

namespace kafbench::datasets {
namespace {

constexpr std::array axes{"north", "east", "down"};

class GpsFile {
 public:
  explicit GpsFile(const std::filesystem::path& path)
      : path_(path), variables_(read_mat_file(path, Structs::read)) {}

  [[nodiscard]] double interval() const {
    const auto& reference = field(variables_, "ref_data_struct").structs;
    if (reference.size() != 1) fail("ref_data_struct should be one struct");
    const Variable& step = field(reference[0], "Ts");
    const auto& seconds = step.numbers;
    if (step.is_complex || seconds.size() != 1 || !(seconds[0] > 0) || std::isinf(seconds[0]))
      fail("Ts should be a positive number");
    return seconds[0];
  }

  [[nodiscard]] std::vector<Track> tracks() const {
    std::vector<Track> visible;
    std::size_t number = 0;
    for (const Variables& satellite : field(variables_, "gps_data").structs) {
      ++number;
      const auto& ranges = field(satellite, "PseudoRange").numbers;
      if (std::ranges::none_of(ranges, [](double range) { return std::isfinite(range); })) continue;
      const Variable& positions = field(satellite, "Satellite_Position_NED");
      const std::size_t epochs = visible.empty() ? ranges.size() : visible[0].ranges.size();
      if (positions.is_complex || field(satellite, "PseudoRange").is_complex)
        fail(fmt::format("gps_data({}) has complex numbers", number));
      if (ranges.size() != epochs || positions.rows != 3 || positions.columns != epochs) {
        fail(fmt::format("gps_data({0}) should have {1} ranges and 3 × {1} positions", number,
                         epochs));
      }
      visible.push_back(track(ranges, positions.numbers));
    }
    if (visible.empty()) fail("no satellite in gps_data has a range");
    return visible;
  }

 private:
  // A range is of no use without its satellite's position.
  static Track track(const std::vector<double>& ranges, const std::vector<double>& positions) {
    Track track;
    for (std::size_t n = 0; n < ranges.size(); ++n) {
      const double* position = &positions[3 * n];
      const bool is_known = std::isfinite(ranges[n] + position[0] + position[1] + position[2]);
      track.ranges.push_back(is_known ? ranges[n] : no_value);
      for (std::size_t axis = 0; axis < 3; ++axis)
        track.position.at(axis).push_back(is_known ? position[axis] : no_value);
    }
    return track;
  }

  [[nodiscard]] const Variable& field(const Variables& fields, const std::string& name) const {
    const auto found = fields.find(name);
    if (found == fields.end()) fail("it has no " + name);
    return found->second;
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw DataError(fmt::format("{}: cannot read this as GPS data: {}", path_.string(), cause));
  }

  std::filesystem::path path_;
  Variables variables_;
};

}  // namespace

Table gps_table(const std::vector<Track>& tracks, double interval) {
  Table table{{{"time"}, {"next_time"}}};
  for (std::size_t n = 0; n < tracks[0].ranges.size(); ++n) {
    table.columns[0].values.push_back(static_cast<double>(n) * interval);
    table.columns[1].values.push_back(static_cast<double>(n + 1) * interval);
  }
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const auto& now = tracks[0].position.at(axis);
    table.columns.push_back({fmt::format("next_{}", axes.at(axis)), {now.begin() + 1, now.end()}});
    table.columns.back().values.push_back(no_value);
  }
  for (std::size_t i = 0; i < tracks.size(); ++i) {
    table.columns.push_back({fmt::format("range{}", i + 1), tracks[i].ranges});
    for (std::size_t axis = 0; axis < 3; ++axis) {
      table.columns.push_back(
          {fmt::format("{}{}", axes.at(axis), i + 1), tracks[i].position.at(axis)});
    }
  }
  return table;
}

Defaults gps_defaults() { return {.target = "range1", .embedding = 3, .bundle = "receiver"}; }

Table read_gps(const std::filesystem::path& path) {
  const GpsFile file(path);
  return gps_table(file.tracks(), file.interval());
}

}  // namespace kafbench::datasets
