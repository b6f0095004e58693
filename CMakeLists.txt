cmake_minimum_required(VERSION 3.25)
project(kafbench VERSION 0.2.0 DESCRIPTION "Compares online nonlinear estimators" LANGUAGES C CXX)

option(KAFBENCH_TESTS "Build the tests and benchmarks" OFF)
option(KAFBENCH_WERROR "Treat compiler warnings as errors" OFF)

include(cmake/Toolchain.cmake)
include(cmake/Embed.cmake)
include(cmake/Notices.cmake)
include(cmake/KafbenchPlugin.cmake)

find_package(fmt REQUIRED CONFIG)
find_package(Threads REQUIRED)

add_subdirectory(framework/abi)
add_subdirectory(framework/sdk)
add_subdirectory(plugins)
add_subdirectory(framework/base)
add_subdirectory(datasets)
add_subdirectory(framework/host)
add_subdirectory(framework/conformance)
add_subdirectory(framework/suite)
add_subdirectory(framework/results)
add_subdirectory(framework/run)
add_subdirectory(reports)
add_subdirectory(framework/cli)

include(cmake/Install.cmake)

if(KAFBENCH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
