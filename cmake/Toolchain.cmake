# Compiler settings and the shape that every library of the project shares.

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

# Compiling each target as one unit halves a first build, and the lint. For quick rebuilds while you
# edit, configure with -DCMAKE_UNITY_BUILD=OFF.
option(CMAKE_UNITY_BUILD "Compile each target's sources as one unit" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# ccache lets a fresh clone, the fuzzer and the wheel reuse what has been compiled. Paths are made
# relative to the sources for it, so that their place does not matter.
option(KAFBENCH_CCACHE "Compile through ccache, if it is installed" ON)
find_program(CCACHE_PROGRAM ccache)
if(KAFBENCH_CCACHE AND CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER
      env "CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}" CCACHE_NOHASHDIR=1 "${CCACHE_PROGRAM}")
endif()

# Where the program looks for the shipped plugins, the interpreters' drivers and a link to any
# environment that it was built from, relative to the folder above its own.
set(KAFBENCH_PLUGIN_SUBDIR lib/kafbench/plugins)
set(KAFBENCH_DRIVER_SUBDIR share/kafbench/drivers)
set(KAFBENCH_CONDA_SUBDIR lib/kafbench/conda)

# A multiply and an add are fused only where the source says so, so that results do not depend on
# the optimiser.
add_compile_options(-ffp-contract=off)
# A target is compiled as one object, of which a binary should take only what it uses.
add_compile_options(-ffunction-sections -fdata-sections)
add_link_options(LINKER:--gc-sections)
# GCC spends a tenth of its time collecting garbage, which saves only a fifth of its memory.
add_compile_options($<$<COMPILE_LANG_AND_ID:CXX,GNU>:--param=ggc-min-heapsize=1048576>)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                    -Wno-missing-field-initializers)
# On ARM a char is otherwise unsigned, and text would be compared differently there.
if(NOT CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  add_compile_options(-fsigned-char -Wno-psabi)
endif()
# GCC 12 sees an overlap in ordinary std::string code (its bug 105329).
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)
endif()
# Later ones take any reference that a function returns for one into its temporary arguments.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
  add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wno-dangling-reference>)
endif()
if(KAFBENCH_WERROR)
  add_compile_options(-Werror)
endif()

# kafbench_library(NAME [OF_PLUGINS] [SOURCES files...] [PUBLIC libs...] [PRIVATE libs...])
#
# Makes kafbench::NAME from the current folder's src/. Only its include/ is visible to the targets
# that link it, so an include against the flow of data fails to build. One that is
# OF_PLUGINS is built into each plugin, but in the wheel they share it; see Wheel.cmake.
function(kafbench_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg OF_PLUGINS "" "SOURCES;PUBLIC;PRIVATE")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
  if(arg_SOURCES)
    set(sources ${arg_SOURCES})
  endif()
  if(arg_OF_PLUGINS AND for_other_machines)
    add_library(kafbench_${name} SHARED ${sources})
  else()
    add_library(kafbench_${name} STATIC ${sources})
  endif()
  add_library(kafbench::${name} ALIAS kafbench_${name})
  target_include_directories(kafbench_${name}
    PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
    PRIVATE src)
  target_link_libraries(kafbench_${name} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
endfunction()
