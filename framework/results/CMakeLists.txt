kafbench_library(results PUBLIC kafbench::base
                 PRIVATE found::boost Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json)
