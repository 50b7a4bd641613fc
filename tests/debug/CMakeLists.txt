lab86_unit_tests(lab86_debug test_guest)
target_compile_definitions(debug.history PRIVATE EXAMPLES_FOLDER="${PROJECT_SOURCE_DIR}/examples")
