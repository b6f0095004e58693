find_package(cereal REQUIRED CONFIG)

kafbench_library(pipeline PUBLIC kafbench::datasets PRIVATE cereal::cereal Eigen3::Eigen fmt::fmt)
