pkg_check_modules(INIH REQUIRED IMPORTED_TARGET inih)

lab86_layer(machine USES asm cpu devices bios dos)
target_link_libraries(lab86_machine PRIVATE PkgConfig::INIH)

file(GLOB boards CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/boards/*.ini)
lab86_embed(lab86_machine shipped_boards ${boards})
