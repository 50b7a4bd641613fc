add_test(NAME doctor.bench COMMAND lab86 test ${CMAKE_CURRENT_SOURCE_DIR})
add_test(NAME doctor.bench.binaries COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/as_binaries.sh $<TARGET_FILE:lab86>)
add_test(NAME doctor.bench.x86emu COMMAND lab86 test --cpu x86emu ${CMAKE_CURRENT_SOURCE_DIR})
