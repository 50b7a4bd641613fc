find_program(NASM nasm REQUIRED)

set(programs "")
foreach(name hello piano)
  set(program ${CMAKE_CURRENT_BINARY_DIR}/${name}.com)
  add_custom_command(OUTPUT ${program} COMMAND ${NASM} -f bin -o ${program} ${CMAKE_CURRENT_SOURCE_DIR}/${name}.nasm
                     DEPENDS ${name}.nasm VERBATIM)
  list(APPEND programs ${program})
endforeach()
add_custom_target(examples ALL DEPENDS ${programs})
