lab86_unit_tests(lab86_host)
foreach(test host.drive host.file host.private_drive)
  target_compile_definitions(${test} PRIVATE _XOPEN_SOURCE=700)
endforeach()
