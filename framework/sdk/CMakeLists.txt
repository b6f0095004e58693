find_package(hwy 1.0 REQUIRED CONFIG GLOBAL)
find_package(Eigen3 3.4 REQUIRED NO_MODULE GLOBAL)

kafbench_library(sdk PUBLIC kafbench::abi Eigen3::Eigen PRIVATE hwy::hwy)
target_compile_features(kafbench_sdk PUBLIC cxx_std_20)
