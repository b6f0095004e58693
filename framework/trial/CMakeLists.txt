kafbench_library(trial PUBLIC kafbench::host kafbench::pipeline kafbench::results
                 PRIVATE Eigen3::Eigen fmt::fmt)
