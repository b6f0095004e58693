// Several files as the runs of one dataset, such as ten recordings of one experiment.
#pragma once

#include <datasets/source.hpp>

namespace kafbench::datasets {

/// The files that a name stands for, from `folder`. A name with *, ? or [ is a pattern, unless a
/// file has that very name. They come as a person would count them, so run2 is before run10. Throws
/// DataError if a pattern matches none.
std::vector<std::filesystem::path> find_files(const std::filesystem::path& folder,
                                              const std::string& name);

/// The columns of each are matched with the first's by name. Throws DataError unless all have the
/// same number of rows.
Source join_recordings(std::vector<Source> runs);

}  // namespace kafbench::datasets
