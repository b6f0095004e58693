add_library(kafbench_abi INTERFACE)
add_library(kafbench::abi ALIAS kafbench_abi)
target_include_directories(kafbench_abi
  INTERFACE "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
