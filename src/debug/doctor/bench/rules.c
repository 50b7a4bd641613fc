#include "debug/doctor/rule.h"

const Rule *const bench_rules[] = {NULL};
