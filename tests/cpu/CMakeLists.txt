find_package(ZLIB REQUIRED)
pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET libcjson)

add_executable(cpu-vectors cpu_vectors.c)
target_link_libraries(cpu-vectors PRIVATE lab86_cpu ZLIB::ZLIB PkgConfig::CJSON)

add_library(cpu_socket STATIC socket.c)
target_link_libraries(cpu_socket PUBLIC lab86_cpu test_support)
lab86_unit_tests(cpu_socket)

add_test(NAME cpu.no_vectors COMMAND cpu-vectors ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(cpu.no_vectors PROPERTIES WILL_FAIL TRUE)
