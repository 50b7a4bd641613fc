find_package(ZLIB REQUIRED)
pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET libcjson)

add_executable(cpu-vectors cpu_vectors.c)
target_link_libraries(cpu-vectors PRIVATE lab86_cpu ZLIB::ZLIB PkgConfig::CJSON)
