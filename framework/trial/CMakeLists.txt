kafbench_library(trial PUBLIC kafbench::host kafbench::datasets kafbench::results
                 PRIVATE Eigen3::Eigen fmt::fmt)
