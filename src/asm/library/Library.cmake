lab86_embed(lab86_asm library_files ${CMAKE_CURRENT_LIST_DIR}/emu8086.inc)
