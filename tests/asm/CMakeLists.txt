lab86_unit_tests(lab86_asm Zydis)
