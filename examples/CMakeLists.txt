if(LAB86_TESTS)
  enable_testing()
  add_test(NAME examples COMMAND lab86 test ${CMAKE_CURRENT_SOURCE_DIR})
endif()
