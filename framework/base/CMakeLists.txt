find_package(OpenSSL REQUIRED COMPONENTS Crypto)

kafbench_library(base PRIVATE fmt::fmt OpenSSL::Crypto)
