find_package(nlohmann_json 3.11 REQUIRED CONFIG GLOBAL)

kafbench_library(results PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
