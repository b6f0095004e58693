kafbench_library(choice PUBLIC kafbench::pipeline PRIVATE kafbench::schedule Eigen3::Eigen fmt::fmt)
