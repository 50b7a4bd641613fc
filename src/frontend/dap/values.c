// The client's expressions, evaluated and assigned by the engine's own language.
#include "frontend/dap/adapter.h"

const char *dap_prefix(const Adapter *adapter, uint8_t computer) {
    return machine_computer_count(dap_machine(adapter)) == 1 ? "" : computer == 0 ? "a." : "b.";
}

static Expression *compile(Adapter *adapter, const char *text, Text *problem) {
    const Names names = engine_names(adapter->launch.engine);
    Mistake mistake = {0};
    size_t at = 0;
    Expression *expression = expression_compile(text, &at, &names, &mistake);
    if (expression != NULL && !expression_check_end(text, at, &mistake)) {
        expression_destroy(expression);
        expression = NULL;
    }
    text_append_string(problem, text_string(&mistake.text));
    text_free(&mistake.text);
    return expression;
}

bool dap_add_value(Adapter *adapter, const char *expression, cJSON *object, const char *member, Text *problem) {
    Expression *compiled = compile(adapter, expression, problem);
    Result result;
    const bool good = compiled != NULL && expression_evaluate(compiled, &result, problem);
    if (good) {
        Text value = {0};
        result_format(&result, &value);
        json_add_text(object, member, &value);
        uint8_t computer = 0;
        FarAddress address;
        uint32_t size = 0;
        if (expression_address(compiled, &computer, &address, &size)) {
            dap_add_reference(object, "memoryReference", computer, address);
        }
    }
    expression_destroy(compiled);
    return good;
}

bool dap_assign(Adapter *adapter, const char *target, const char *value, Text *problem) {
    Expression *left = compile(adapter, target, problem);
    Expression *right = left != NULL ? compile(adapter, value, problem) : NULL;
    Result result;
    const bool good =
        right != NULL && expression_evaluate(right, &result, problem) && expression_assign(left, &result, problem);
    expression_destroy(left);
    expression_destroy(right);
    return good;
}

bool dap_holds(Adapter *adapter, const char *condition) {
    Text problem = {0};
    Expression *compiled = compile(adapter, condition, &problem);
    Result result;
    const bool holds = compiled != NULL && expression_evaluate(compiled, &result, &problem) && result_is_true(&result);
    expression_destroy(compiled);
    text_free(&problem);
    return holds;
}
