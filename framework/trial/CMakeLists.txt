kafbench_library(trial PUBLIC kafbench::results kafbench::schedule PRIVATE Eigen3::Eigen fmt::fmt)
