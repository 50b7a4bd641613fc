#include "debug/doctor/rule.h"

const Rule *const program_rules[] = {NULL};
