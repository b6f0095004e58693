kafbench_library(deploy PUBLIC kafbench::schedule
                 PRIVATE kafbench::settings fmt::fmt nlohmann_json::nlohmann_json)
