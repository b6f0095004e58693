// These tests need the catalogue's files. Without them they are skipped, unless skips are
// forbidden.
#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include <cstdlib>
#include <datasets/catalogue.hpp>
#include <iostream>

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape)
  for (const auto& entry : kafbench::datasets::catalogue()) {
    const auto folder = kafbench::datasets::default_data_directory();
    if (is_downloaded(entry, folder)) continue;
    std::cout << "Skipped the tests on real data, since " << entry.name << " is missing from "
              << folder << ". Set KAFBENCH_DATA.\n";
    return std::getenv("KAFBENCH_NO_SKIPS") != nullptr ? 1 : 77;
  }
  return doctest::Context(argc, argv).run();
}
