kafbench_library(engines PUBLIC kafbench::sdk)

# They are compiled as one object, of which a plugin should take only what it uses.
target_compile_options(kafbench_engines PRIVATE -ffunction-sections -fdata-sections)
target_link_options(kafbench_engines INTERFACE "LINKER:--gc-sections")
