lab86_layer(cpu USES sim)

find_library(X86EMU_LIBRARY x86emu REQUIRED)
target_link_libraries(lab86_cpu PRIVATE ${X86EMU_LIBRARY})
