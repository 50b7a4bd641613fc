#include "debug/doctor/bench/bench.h"

const Rule *const bench_rules[] = {
    &bad_service_rule,     &bad_exit_rule,           &binary_divide_rule,  &interrupt_rules,
    &unanswered_port_rule, &ppi_write_to_input_rule, &pit_half_count_rule, NULL,
};
