pkg_check_modules(STB REQUIRED IMPORTED_TARGET stb)

lab86_layer(debug USES machine)
target_link_libraries(lab86_debug PRIVATE PkgConfig::STB Zydis)
