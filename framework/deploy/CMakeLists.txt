find_package(nlohmann_json 3.11 REQUIRED CONFIG)

kafbench_library(deploy PUBLIC kafbench::schedule
                 PRIVATE kafbench::settings fmt::fmt nlohmann_json::nlohmann_json)
