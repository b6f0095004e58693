find_package(Boost 1.74 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED CONFIG GLOBAL)

kafbench_library(results PUBLIC kafbench::base
                 PRIVATE Boost::headers Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json)
