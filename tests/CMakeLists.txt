find_package(doctest REQUIRED CONFIG)

add_subdirectory(fixtures)

if(KAFBENCH_TESTS)
  find_package(benchmark REQUIRED CONFIG)
  find_package(dlib REQUIRED CONFIG)
  find_library(LIQUID_LIBRARY liquid REQUIRED)
  find_library(SPEEXDSP_LIBRARY speexdsp REQUIRED)
  find_package(rapidcheck REQUIRED CONFIG)
  file(GLOB benchmark_sources CONFIGURE_DEPENDS benchmarks/*.cpp)
  add_executable(kafbench-benchmarks ${benchmark_sources})
  target_link_libraries(kafbench-benchmarks
    PRIVATE kafbench::engines kafbench::kafbench benchmark::benchmark dlib::dlib ${LIQUID_LIBRARY}
            ${SPEEXDSP_LIBRARY} test_support)
endif()

# The tests themselves take far longer to optimise than to run. -O0 would compile no sooner, and the
# linker would give the libraries its slow copies of every template.
add_compile_options(-Og)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
# real_data has a main() of its own, so this one must be an object of its own.
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC kafbench::run fmt::fmt doctest::doctest)
target_compile_definitions(test_support
  PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
  PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}" BUILD_DIR="${PROJECT_BINARY_DIR}"
          EMULATOR="${CMAKE_CROSSCOMPILING_EMULATOR}")
add_dependencies(test_support kafbench fixtures)

# Each folder is one program, and one test to CTest. LAUNCHER is a script that runs it. A QUICK one
# is fast, and needs no package beyond the build's.
add_custom_target(quick-tests)
function(kafbench_test folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg QUICK LAUNCHER ARGUMENTS)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(test-${folder} ${sources})
  target_link_libraries(test-${folder} PRIVATE test_support ${arg_UNPARSED_ARGUMENTS})
  add_test(NAME ${folder} COMMAND ${arg_LAUNCHER} ${CMAKE_CROSSCOMPILING_EMULATOR}
                                  $<TARGET_FILE:test-${folder}> ${arg_ARGUMENTS})
  if(arg_QUICK)
    set_tests_properties(${folder} PROPERTIES LABELS quick)
    add_dependencies(quick-tests test-${folder})
  endif()
endfunction()

kafbench_test(sdk QUICK kafbench::sdk)
kafbench_test(plugins QUICK Eigen3::Eigen)
set_source_files_properties(plugins/plain_projection.cpp PROPERTIES COMPILE_OPTIONS -O1)
kafbench_test(allocation QUICK)
kafbench_test(host QUICK)
if(NOT KAFBENCH_POSIX)
  kafbench_test(linux QUICK)
  target_include_directories(test-linux PRIVATE "${PROJECT_SOURCE_DIR}/framework/base/os")
endif()
kafbench_test(suite QUICK)
kafbench_test(pipeline QUICK)
kafbench_test(results QUICK kafbench::reports)
kafbench_test(end_to_end QUICK nlohmann_json::nlohmann_json
              ARGUMENTS --source-file-exclude=*stability*,*experiment*)
kafbench_test(workers)
if(NOT KAFBENCH_TESTS)
  return()
endif()

kafbench_test(datasets found::zip found::matio found::hdf5 found::sndfile
              ZLIB::ZLIB rapidcheck)
set_tests_properties(datasets PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1 max_success=1000")
kafbench_test(conformance kafbench::conformance)
kafbench_test(compare)
kafbench_test(schedule)
set_tests_properties(schedule PROPERTIES COST 70)
kafbench_test(run kafbench::reports kafbench::engines)
kafbench_test(reports kafbench::reports nlohmann_json::nlohmann_json)
target_include_directories(test-reports PRIVATE "${PROJECT_SOURCE_DIR}/reports/src")
add_test(NAME end_to_end-slow COMMAND test-end_to_end --source-file=*stability*,*experiment*)
set_tests_properties(end_to_end-slow PROPERTIES FAIL_REGULAR_EXPRESSION "test cases: +0 ")
kafbench_test(interpreted)
set_tests_properties(interpreted PROPERTIES COST 90)
kafbench_test(slurm LAUNCHER "${PROJECT_SOURCE_DIR}/scripts/slurm")
kafbench_test(packaging)
kafbench_test(download)
add_subdirectory(fuzz)
kafbench_test(real_data kafbench::reports ${SPEEXDSP_LIBRARY})
set_source_files_properties(real_data/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# CTest reports this status as a skip. With KAFBENCH_NO_SKIPS set the program fails instead.
set_tests_properties(real_data PROPERTIES SKIP_RETURN_CODE 77 COST 150)

file(GLOB endurance_sources CONFIGURE_DEPENDS endurance/*.cpp)
add_executable(test-endurance ${endurance_sources})
target_link_libraries(test-endurance PRIVATE test_support)
foreach(part first-half second-half hardship long-compare)
  string(REPLACE "-" " " words ${part})
  add_test(NAME endurance-${part} COMMAND test-endurance "--test-case=*${words}*")
  # The longest tests start first, and a filter that matches nothing is a failure.
  set_tests_properties(endurance-${part} PROPERTIES
    COST 100 FAIL_REGULAR_EXPRESSION "test cases: +0 ")
endforeach()

file(GLOB browser_tests CONFIGURE_DEPENDS browser/*.test.js)
add_test(NAME browser COMMAND node --test ${browser_tests})
set_tests_properties(browser PROPERTIES ENVIRONMENT "KAFBENCH_BUILD=${PROJECT_BINARY_DIR}")

foreach(folder calls figures python service signals tutorials wheel)
  add_test(NAME ${folder} WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
           COMMAND "${Python_EXECUTABLE}" -m pytest -ra tests/${folder})
endforeach()
set_tests_properties(calls figures python service signals tutorials PROPERTIES
  ENVIRONMENT "KAFBENCH_BUILD=${PROJECT_BINARY_DIR};PYTHONPATH=${PROJECT_BINARY_DIR}/python")
set_tests_properties(calls figures python service signals tutorials run browser PROPERTIES COST 50)
# It builds everything twice more. The pattern is pytest's last line, if nothing failed.
set(same_compiler "-DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER} -DKAFBENCH_WERROR=${KAFBENCH_WERROR}")
set_tests_properties(wheel PROPERTIES
  ENVIRONMENT "KAFBENCH_CMAKE_ARGS=${same_compiler}"
  COST 200 SKIP_REGULAR_EXPRESSION "= [0-9]+ passed, [0-9]+ skipped in")

add_test(NAME twins COMMAND "${PROJECT_SOURCE_DIR}/scripts/portability" twins)
set_tests_properties(twins PROPERTIES COST 80)

# Only the vector routines differ on ARM. scripts/portability runs them there.
find_program(ARM_CXX aarch64-linux-gnu-g++ REQUIRED)
set(sdk "${PROJECT_SOURCE_DIR}/framework/sdk")
add_test(NAME arm-syntax
  COMMAND "${ARM_CXX}" -std=c++20 -fsyntax-only -Wall -Werror -idirafter /usr/include
          -I "${sdk}/src" -I "${sdk}/include" "${sdk}/src/routines.cpp")
