// GPS ranges, from a file or a simulation, as one kind of table.
#pragma once

#include <array>
#include <datasets/generators.hpp>

namespace kafbench::datasets {

/// One satellite at each epoch, in metres. NaN marks a gap.
struct Track {
  std::vector<double> ranges;
  std::array<std::vector<double>, 3> position;  ///< north, east and down
};

/// A row for each epoch: time, next_time, next_north, next_east and next_down of the first
/// satellite, then rangeK, northK, eastK and downK for K = 1, 2, … The true path is not in it.
Table gps_table(const std::vector<Track>& tracks, double interval);

/// The first satellite's next range from its last three, and all columns as the bundle "receiver".
Defaults gps_defaults();

/// Any edition of Isaac Skog's GPSdata.mat. Satellites without a single range are left out.
Table read_gps(const std::filesystem::path& path);

Generator gps_simulator();

}  // namespace kafbench::datasets
