# A short, seeded libFuzzer run of each parser that we wrote, under ASan and UBSan. Only Clang has
# libFuzzer, so this builds those parsers again with it.
find_program(CLANG_CXX clang++ REQUIRED)

# This target has the harness's flags, and puts it under the warnings and the lint.
add_library(fuzz-harness OBJECT parsers.cpp)
target_include_directories(fuzz-harness PRIVATE .. "${PROJECT_SOURCE_DIR}/datasets/src")
target_link_libraries(fuzz-harness PRIVATE kafbench::run)
target_compile_definitions(fuzz-harness PRIVATE MEAN_PLUGIN="$<TARGET_FILE:plugin-mean>")

set(data "${PROJECT_SOURCE_DIR}/datasets/src")
set(sources "${CMAKE_CURRENT_SOURCE_DIR}/parsers.cpp"
            "${PROJECT_SOURCE_DIR}/framework/run/src/model_file.cpp")
file(GLOB_RECURSE readers CONFIGURE_DEPENDS "${data}/*.cpp")
list(APPEND sources ${readers})
list(TRANSFORM sources REPLACE "(.+)" "#include \"\\1\"\n" OUTPUT_VARIABLE lines)
string(JOIN "" unit ${lines})
file(CONFIGURE OUTPUT unit.cpp CONTENT "${unit}")

set(includes "$<TARGET_PROPERTY:fuzz-harness,INCLUDE_DIRECTORIES>;${matio_INCLUDE_DIRS}")
add_custom_command(OUTPUT fuzz-parsers
  COMMAND "${CLANG_CXX}" -std=c++20 -O0 -g1 -D_GLIBCXX_ASSERTIONS -fsanitize=fuzzer,address,undefined
          -fno-sanitize-recover=all "-I$<JOIN:$<FILTER:${includes},EXCLUDE,^$>,;-I>"
          "-DMEAN_PLUGIN=\"$<TARGET_FILE:plugin-mean>\"" unit.cpp -MD -MF unit.d -o fuzz-parsers
          $<TARGET_FILE:kafbench_suite> $<TARGET_FILE:kafbench_pipeline>
          $<TARGET_FILE:kafbench_host> $<TARGET_FILE:kafbench_base>
          -ltomlplusplus -lfmt -lzip -lpugixml -lmatio -lmuparser -lsndfile -lz -lcurl -lcrypto
  DEPENDS kafbench_suite kafbench_pipeline kafbench_host ${sources}
  DEPFILE unit.d
  COMMAND_EXPAND_LISTS VERBATIM)
add_custom_target(fuzzer ALL DEPENDS fuzz-parsers)

foreach(parser text sheet worksheet npy octave mat rows records model equations)
  add_test(NAME fuzz-${parser}
    COMMAND ./fuzz-parsers -seed=1 -runs=5000 -max_len=400 -timeout=20
            "-seed_inputs=${CMAKE_CURRENT_SOURCE_DIR}/seeds/${parser}")
  set_tests_properties(fuzz-${parser} PROPERTIES ENVIRONMENT PARSER=${parser})
endforeach()
