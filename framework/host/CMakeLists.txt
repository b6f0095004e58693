find_package(Boost 1.74 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED CONFIG)

kafbench_library(host
  PUBLIC kafbench::abi kafbench::base
  PRIVATE Boost::headers fmt::fmt nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
target_compile_definitions(kafbench_host
  PRIVATE BOOST_DLL_USE_STD_FS KAFBENCH_PLUGIN_SUBDIR="${KAFBENCH_PLUGIN_SUBDIR}"
          KAFBENCH_DRIVER_SUBDIR="${KAFBENCH_DRIVER_SUBDIR}")

# The build folder is laid out as an installed tree is.
file(GLOB_RECURSE drivers RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/drivers" CONFIGURE_DEPENDS
     drivers/*.py drivers/*.m)
foreach(file ${drivers})
  configure_file(drivers/${file} "${PROJECT_BINARY_DIR}/${KAFBENCH_DRIVER_SUBDIR}/${file}" COPYONLY)
endforeach()
