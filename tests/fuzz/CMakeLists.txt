# A short, seeded libFuzzer run of each parser that we wrote, under ASan and UBSan. Only Clang has
# libFuzzer, so this builds those parsers again with it.
find_program(CLANG_CXX clang++ REQUIRED)

# This target has the harness's flags, and puts it under the warnings and the lint.
add_library(fuzz-harness OBJECT parsers.cpp)
target_include_directories(fuzz-harness PRIVATE .. "${PROJECT_SOURCE_DIR}/datasets/src"
                           "${PROJECT_SOURCE_DIR}/datasets/src/cells")
target_link_libraries(fuzz-harness PRIVATE kafbench::deploy kafbench::settings Eigen3::Eigen)
target_compile_definitions(fuzz-harness PRIVATE MEAN_PLUGIN="$<TARGET_FILE:plugin-mean>")
set(includes "$<TARGET_PROPERTY:fuzz-harness,INCLUDE_DIRECTORIES>;${hdf5_HEADERS}")
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)

# Compiles the sources that match some patterns as one unit, NAME.o.
function(instrument name)
  list(TRANSFORM ARGN PREPEND "${PROJECT_SOURCE_DIR}/")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
  list(FILTER sources EXCLUDE REGEX "/download.cpp$")  # it parses nothing of ours
  list(TRANSFORM sources REPLACE "(.+)" "#include \"\\1\"\n" OUTPUT_VARIABLE lines)
  string(JOIN "" unit ${lines})
  file(CONFIGURE OUTPUT ${name}.cpp CONTENT "${unit}")
  add_custom_command(OUTPUT ${name}.o
    COMMAND ${CMAKE_CXX_COMPILER_LAUNCHER} "${CLANG_CXX}" -std=c++20 -O0 -g1 -D_GLIBCXX_ASSERTIONS
            ${sanitizers} "-I$<JOIN:$<FILTER:${includes},EXCLUDE,^$>,;-I>"
            "-DMEAN_PLUGIN=\"$<TARGET_FILE:plugin-mean>\"" -c ${name}.cpp -MD -MF ${name}.d -o ${name}.o
    DEPENDS ${sources} "${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp"
    DEPFILE ${name}.d
    COMMAND_EXPAND_LISTS VERBATIM)
endfunction()

instrument(readers tests/fuzz/parsers.cpp datasets/src/*.cpp)
# A model that loads is also run, so this has all that a stream's rows go through.
instrument(models framework/deploy/src/*.cpp framework/pipeline/src/*.cpp
           framework/schedule/src/schedule.cpp framework/schedule/src/intervals.cpp)

add_custom_command(OUTPUT fuzz-parsers
  COMMAND "${CLANG_CXX}" ${sanitizers} readers.o models.o -o fuzz-parsers
          $<TARGET_FILE:kafbench_settings> $<TARGET_FILE:kafbench_host> $<TARGET_FILE:kafbench_base>
          $<TARGET_FILE:kafbench_os>
          -ltomlplusplus -lfmt -lzip -lpugixml -lmatio -lmuparser -lsndfile -lz -lnettle
          ${hdf5_LIBRARY}
  DEPENDS readers.o models.o kafbench_settings kafbench_host kafbench_base kafbench_os
  VERBATIM)
add_custom_target(fuzzer ALL DEPENDS fuzz-parsers)
add_dependencies(fuzzer plugin-mean)

function(fuzz parser length seeds)
  list(JOIN seeds "," seeds)
  # In so short a run nearly every feature would count as rare, and listing them would take most of it.
  add_test(NAME fuzz-${parser}
    COMMAND ./fuzz-parsers -seed=1 -runs=5000 -max_len=${length} -timeout=20 "-seed_inputs=${seeds}"
            -entropic_feature_frequency_threshold=16)
  set_tests_properties(fuzz-${parser} PROPERTIES ENVIRONMENT PARSER=${parser})
endfunction()

foreach(parser text sheet worksheet npy octave mat rows records equations)
  file(GLOB seeds CONFIGURE_DEPENDS seeds/${parser}*)
  fuzz(${parser} 400 "${seeds}")
endforeach()
# Saved models of every format.
file(GLOB models CONFIGURE_DEPENDS seeds/model*)
fuzz(model 5000 "${models}")
