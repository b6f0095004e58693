kafbench_library(pipeline PUBLIC kafbench::datasets PRIVATE Eigen3::Eigen fmt::fmt)
