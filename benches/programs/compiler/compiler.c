#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// ROOM is ample for any expression of this depth.
enum { PROGRAMS = 4000, DEPTH = 9, MODULUS = 10007, NAME_COUNT = 8, ROOM = 1 << 18 };
enum { NUMBER, NAME, ADD, SUBTRACT, MULTIPLY, LET, CHOICE, JUMP, END };

static const char *const NAMES[] = {"a", "b", "count", "depth", "size", "total", "x", "y"};
static const char *const OPERATORS[] = {" + ", " - ", " * "};

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

static char text[ROOM], *text_end;

static void put(const char *piece) {
    while (*piece) *text_end++ = *piece++;
}

static void put_number(long value) {
    if (value >= 10) put_number(value / 10);
    *text_end++ = '0' + value % 10;
}

static void put_expression(int depth);

static void put_part(const char *before, int depth) {
    put(before);
    put_expression(depth - 1);
}

static void put_expression(int depth) {
    long shape = random_below(10);
    if (depth == 0 || shape == 0) {
        if (random_below(2) == 0) put(NAMES[random_below(NAME_COUNT)]);
        else put_number(random_below(12));
    } else if (shape == 1) {
        put("[");
        put(NAMES[random_below(NAME_COUNT)]);
        put_part(" = ", depth);
        put_part("; ", depth);
        put("]");
    } else if (shape == 2) {
        put_part("{", depth);
        put_part(" ? ", depth);
        put_part(" : ", depth);
        put("}");
    } else if (shape < 7) {
        put_part("(", depth);
        put_part(OPERATORS[random_below(3)], depth);
        put(")");
    } else {
        put_expression(depth - 1);
        put_part(OPERATORS[random_below(3)], depth);
    }
}

typedef struct {
    const char *start;
    long length;
} Name;

typedef struct {
    int kind, value;
    Name name;
} Token;

static Token tokens[ROOM], *next_token;

static bool is_digit(char character) { return character >= '0' && character <= '9'; }
static bool is_letter(char character) { return character >= 'a' && character <= 'z'; }

static void scan(const char *at) {
    Token *token = next_token = tokens;
    while (*at) {
        const char *start = at;
        if (is_digit(*at)) {
            int value = 0;
            while (is_digit(*at)) value = value * 10 + *at++ - '0';
            *token++ = (Token){.kind = NUMBER, .value = value};
        } else if (is_letter(*at)) {
            while (is_letter(*at)) at++;
            *token++ = (Token){.kind = NAME, .name = {start, at - start}};
        } else if (*at++ != ' ') {
            *token++ = (Token){.kind = *start};
        }
    }
    token->kind = END;
}

typedef struct Node {
    int kind, value;
    Name name;
    struct Node *left, *right, *condition;
} Node;

static Node arena[ROOM], *arena_top;

static Node *new_node(Node contents) {
    *arena_top = contents;
    return arena_top++;
}

static Node *number(int value) { return new_node((Node){.kind = NUMBER, .value = value}); }

static Node *binary(int kind, Node *left, Node *right) {
    return new_node((Node){.kind = kind, .left = left, .right = right});
}

static bool accept(char symbol) {
    if (next_token->kind != symbol) return false;
    next_token++;
    return true;
}

static Node *sum(void);

static Node *sum_before(char symbol) {
    Node *node = sum();
    if (!accept(symbol)) abort();
    return node;
}

static Node *atom(void) {
    if (accept('(')) return sum_before(')');
    if (accept('[')) {
        Name name = next_token++->name;
        if (!accept('=')) abort();
        Node *value = sum_before(';');
        return new_node((Node){.kind = LET, .name = name, .left = value, .right = sum_before(']')});
    }
    if (accept('{')) {
        Node *condition = sum_before('?'), *left = sum_before(':');
        return new_node((Node){.kind = CHOICE, .condition = condition, .left = left, .right = sum_before('}')});
    }
    Token *token = next_token++;
    return new_node((Node){.kind = token->kind, .value = token->value, .name = token->name});
}

static Node *product(void) {
    Node *node = atom();
    while (accept('*')) node = binary(MULTIPLY, node, atom());
    return node;
}

static Node *sum(void) {
    for (Node *node = product();;) {
        if (accept('+')) node = binary(ADD, node, product());
        else if (accept('-')) node = binary(SUBTRACT, node, product());
        else return node;
    }
}

typedef struct Scope {
    Name name;
    Node *constant;
    int slot;
    const struct Scope *outer;
} Scope;

static bool same(Name a, Name b) {
    return a.length == b.length && *a.start == *b.start && memcmp(a.start, b.start, a.length) == 0;
}

static const Scope *look_up(const Scope *scope, Name name) {
    while (!same(scope->name, name)) scope = scope->outer;
    return scope;
}

static int calculate(int kind, int a, int b) {
    if (kind == ADD) return (a + b) % MODULUS;
    if (kind == SUBTRACT) return (a - b + MODULUS) % MODULUS;
    return a * b % MODULUS;
}

static Node *combine(int kind, Node *left, Node *right) {
    if (right->kind != NUMBER) {
        return left->kind == NUMBER && kind != SUBTRACT ? combine(kind, right, left) : binary(kind, left, right);
    }
    int value = right->value;
    if (left->kind == NUMBER) return number(calculate(kind, left->value, value));
    if (kind == SUBTRACT) return combine(ADD, left, number(calculate(SUBTRACT, 0, value)));
    if (value == 0 && kind == MULTIPLY) return right;
    if (value == 0 || (value == 1 && kind == MULTIPLY)) return left;
    if (left->kind == kind && left->right->kind == NUMBER) {
        return combine(kind, left->left, combine(kind, left->right, right));
    }
    if (kind == MULTIPLY && left->kind == ADD && left->right->kind == NUMBER) {
        return combine(ADD, combine(MULTIPLY, left->left, right), combine(MULTIPLY, left->right, right));
    }
    return binary(kind, left, right);
}

static Node *rewrite(Node *node, const Scope *scope) {
    if (node->kind == NUMBER) return node;
    if (node->kind == NAME) {
        Node *constant = look_up(scope, node->name)->constant;
        return constant ? constant : node;
    }
    if (node->kind == LET) {
        Node *value = rewrite(node->left, scope);
        Node *body = rewrite(node->right, &(Scope){node->name, value->kind == NUMBER ? value : NULL, 0, scope});
        if (value->kind == NUMBER || body->kind == NUMBER) return body;
        return new_node((Node){.kind = LET, .name = node->name, .left = value, .right = body});
    }
    if (node->kind == CHOICE) {
        Node *condition = rewrite(node->condition, scope);
        if (condition->kind == NUMBER) return rewrite(condition->value % 2 == 1 ? node->left : node->right, scope);
        Node *left = rewrite(node->left, scope), *right = rewrite(node->right, scope);
        return new_node((Node){.kind = CHOICE, .condition = condition, .left = left, .right = right});
    }
    Node *left = rewrite(node->left, scope);
    return combine(node->kind, left, rewrite(node->right, scope));
}

typedef struct {
    int kind, operand;
} Instruction;

static Instruction code[ROOM];
static int code_length;

static Instruction *emit(int kind, int operand) {
    code[code_length] = (Instruction){kind, operand};
    return &code[code_length++];
}

static void compile(const Node *node, const Scope *scope, int height) {
    if (node->kind == NUMBER) {
        emit(NUMBER, node->value);
    } else if (node->kind == NAME) {
        emit(NAME, look_up(scope, node->name)->slot);
    } else if (node->kind == CHOICE) {
        compile(node->condition, scope, height);
        Instruction *branch = emit(CHOICE, 0);
        compile(node->left, scope, height);
        Instruction *jump = emit(JUMP, 0);
        branch->operand = code_length;
        compile(node->right, scope, height);
        jump->operand = code_length;
    } else {
        compile(node->left, scope, height);
        compile(node->right, node->kind == LET ? &(Scope){node->name, NULL, height, scope} : scope, height + 1);
        emit(node->kind, 0);
    }
}

static int execute(int input) {
    int stack[256], height = 0;
    for (; height < NAME_COUNT; height++) stack[height] = input + height;
    for (int at = 0; at < code_length;) {
        Instruction instruction = code[at++];
        if (instruction.kind == NUMBER) {
            stack[height++] = instruction.operand;
        } else if (instruction.kind == NAME) {
            stack[height++] = stack[instruction.operand];
        } else if (instruction.kind == JUMP) {
            at = instruction.operand;
        } else if (instruction.kind == CHOICE) {
            if (stack[--height] % 2 == 0) at = instruction.operand;
        } else {
            int right = stack[--height];
            stack[height - 1] = instruction.kind == LET ? right : calculate(instruction.kind, stack[height - 1], right);
        }
    }
    return stack[height - 1];
}

int main(void) {
    Scope scopes[NAME_COUNT], *globals = NULL;
    for (int slot = 0; slot < NAME_COUNT; slot++) {
        scopes[slot] = (Scope){{NAMES[slot], strlen(NAMES[slot])}, NULL, slot, globals};
        globals = &scopes[slot];
    }
    long instructions = 0, checksum = 0;
    for (int program = 0; program < PROGRAMS; program++) {
        text_end = text;
        arena_top = arena;
        code_length = 0;
        put_expression(DEPTH);
        *text_end = '\0';
        scan(text);
        compile(rewrite(sum(), globals), globals, NAME_COUNT);
        instructions += code_length;
        for (int input = 0; input < 3; input++) checksum += execute(input);
    }
    printf("%ld\n%ld\n", instructions, checksum);
}
