# The libraries of the program. Those of plugins are in PluginLibraries.cmake. They come from the
# packages in build-packages.txt or in environment.yml, so each must be found in both ways.

find_package(cereal REQUIRED CONFIG)
find_package(CLI11 2.1 REQUIRED CONFIG)
find_package(FastFloat REQUIRED CONFIG)
find_package(fmt REQUIRED CONFIG)
find_package(nlohmann_json 3.11 REQUIRED CONFIG)
find_package(pugixml REQUIRED CONFIG)
find_package(Threads REQUIRED)
find_package(tomlplusplus 3.3 REQUIRED CONFIG)
find_package(ZLIB REQUIRED)

# kafbench_find_library(NAME HEADER [FOLDER])
#
# Makes the target found::NAME from a header, which may be in a FOLDER below the usual ones, and the
# library. pkg-config would not do: conda-forge's matio.pc asks for an hdf5.pc that is not there.
function(kafbench_find_library name header)
  find_path(${name}_HEADERS ${header} PATH_SUFFIXES ${ARGN} REQUIRED)
  find_library(${name}_LIBRARY ${name} PATH_SUFFIXES ${ARGN} REQUIRED)
  add_library(found::${name} UNKNOWN IMPORTED)
  set_target_properties(found::${name} PROPERTIES
    IMPORTED_LOCATION "${${name}_LIBRARY}" INTERFACE_INCLUDE_DIRECTORIES "${${name}_HEADERS}")
endfunction()

kafbench_find_library(hdf5 hdf5.h hdf5/serial)
kafbench_find_library(matio matio.h)
kafbench_find_library(muparser muParser.h)
kafbench_find_library(nettle nettle/sha2.h)
kafbench_find_library(sndfile sndfile.h)
kafbench_find_library(zip zip.h)

# Only Boost's headers are used, and conda-forge's package of those has no files for CMake.
find_path(boost_HEADERS boost/dll.hpp REQUIRED)
add_library(found::boost INTERFACE IMPORTED)
target_include_directories(found::boost INTERFACE "${boost_HEADERS}")
target_compile_definitions(found::boost INTERFACE BOOST_DLL_USE_STD_FS)

# conda-forge's iconv.h hides that of glibc, and asks for a library of a megabyte in its place.
if(conda_prefix)
  file(GLOB glibc_iconv "${conda_prefix}/*/sysroot/usr/include/iconv.h")
  file(COPY ${glibc_iconv} DESTINATION "${PROJECT_BINARY_DIR}/iconv")
  add_library(Iconv::Iconv INTERFACE IMPORTED)
  target_compile_options(Iconv::Iconv INTERFACE "-I${PROJECT_BINARY_DIR}/iconv")
else()
  find_package(Iconv REQUIRED)
endif()
