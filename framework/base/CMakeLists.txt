add_subdirectory(os)

kafbench_library(base PUBLIC kafbench::os PRIVATE fmt::fmt found::nettle)
