# find_package(kafbench) gives the targets kafbench::sdk and kafbench::abi, and kafbench_add_plugin,
# for plugins; and kafbench::kafbench, for a program that runs a saved model. With COMPONENTS library
# it gives only the last, which needs no further package and no C++ compiler.
include("${CMAKE_CURRENT_LIST_DIR}/kafbenchLibrary.cmake" OPTIONAL)
if(kafbench_FIND_COMPONENTS STREQUAL "library")
  if(NOT TARGET kafbench::kafbench)
    set(kafbench_FOUND FALSE)
    set(kafbench_NOT_FOUND_MESSAGE "this kafbench came without libkafbench, as its wheel does")
  endif()
  return()
endif()

include("${CMAKE_CURRENT_LIST_DIR}/PluginLibraries.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/kafbenchTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/KafbenchPlugin.cmake")
