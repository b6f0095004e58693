kafbench_library(pipeline PUBLIC kafbench::cells PRIVATE Eigen3::Eigen fmt::fmt)
