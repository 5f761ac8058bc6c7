import java.util.ArrayList;

final class Main {
    static final int PROGRAMS = 4000;
    static final int DEPTH = 9;
    static final int MODULUS = 10007;
    static final String[] NAMES = {"a", "b", "count", "depth", "size", "total", "x", "y"};
    static final String[] OPERATORS = {" + ", " - ", " * "};

    static final int NUMBER = 0, NAME = 1, ADD = 2, SUBTRACT = 3, MULTIPLY = 4, LET = 5, CHOICE = 6, JUMP = 7, END = 8;

    static long seed = 42;

    static int random(int bound) {
        seed = seed * 48271 % 2147483647;
        return (int) (seed % bound);
    }

    static void writePart(StringBuilder text, String before, int depth) { write(text.append(before), depth - 1); }

    static void write(StringBuilder text, int depth) {
        int shape = random(10);
        if (depth == 0 || shape == 0) {
            if (random(2) == 0) text.append(NAMES[random(NAMES.length)]);
            else text.append(random(12));
        } else if (shape == 1) {
            text.append('[').append(NAMES[random(NAMES.length)]);
            writePart(text, " = ", depth);
            writePart(text, "; ", depth);
            text.append(']');
        } else if (shape == 2) {
            writePart(text, "{", depth);
            writePart(text, " ? ", depth);
            writePart(text, " : ", depth);
            text.append('}');
        } else if (shape < 7) {
            writePart(text, "(", depth);
            writePart(text, OPERATORS[random(3)], depth);
            text.append(')');
        } else {
            write(text, depth - 1);
            writePart(text, OPERATORS[random(3)], depth);
        }
    }

    record Token(int kind, int value, String name) {}

    static boolean isDigit(char character) { return character >= '0' && character <= '9'; }
    static boolean isLetter(char character) { return character >= 'a' && character <= 'z'; }

    static ArrayList<Token> scan(String text) {
        var tokens = new ArrayList<Token>();
        for (int at = 0; at < text.length(); ) {
            int start = at;
            char first = text.charAt(at);
            if (isDigit(first)) {
                int value = 0;
                while (at < text.length() && isDigit(text.charAt(at))) value = value * 10 + text.charAt(at++) - '0';
                tokens.add(new Token(NUMBER, value, null));
            } else if (isLetter(first)) {
                while (at < text.length() && isLetter(text.charAt(at))) at++;
                tokens.add(new Token(NAME, 0, text.substring(start, at)));
            } else {
                if (first != ' ') tokens.add(new Token(first, 0, null));
                at++;
            }
        }
        tokens.add(new Token(END, 0, null));
        return tokens;
    }

    record Node(int kind, int value, String name, Node left, Node right, Node condition) {}

    static Node number(int value) { return new Node(NUMBER, value, null, null, null, null); }
    static Node binary(int kind, Node left, Node right) { return new Node(kind, 0, null, left, right, null); }
    static Node binding(String name, Node value, Node body) { return new Node(LET, 0, name, value, body, null); }
    static Node choice(Node test, Node left, Node right) { return new Node(CHOICE, 0, null, left, right, test); }

    static final class Parser {
        final ArrayList<Token> tokens;
        int at;

        Parser(ArrayList<Token> tokens) { this.tokens = tokens; }

        boolean accept(char symbol) {
            if (tokens.get(at).kind != symbol) return false;
            at++;
            return true;
        }

        void expect(char symbol) {
            if (!accept(symbol)) throw new IllegalStateException("expected " + symbol);
        }

        Node sumBefore(char symbol) {
            Node node = sum();
            expect(symbol);
            return node;
        }

        Node atom() {
            if (accept('(')) return sumBefore(')');
            if (accept('[')) {
                String name = tokens.get(at++).name;
                expect('=');
                return binding(name, sumBefore(';'), sumBefore(']'));
            }
            if (accept('{')) return choice(sumBefore('?'), sumBefore(':'), sumBefore('}'));
            Token token = tokens.get(at++);
            return new Node(token.kind, token.value, token.name, null, null, null);
        }

        Node product() {
            Node node = atom();
            while (accept('*')) node = binary(MULTIPLY, node, atom());
            return node;
        }

        Node sum() {
            for (Node node = product(); ; ) {
                if (accept('+')) node = binary(ADD, node, product());
                else if (accept('-')) node = binary(SUBTRACT, node, product());
                else return node;
            }
        }
    }

    record Scope(String name, Node constant, int slot, Scope outer) {}

    static Scope lookUp(Scope scope, String name) {
        while (!scope.name.equals(name)) scope = scope.outer;
        return scope;
    }

    static int calculate(int kind, int a, int b) {
        if (kind == ADD) return (a + b) % MODULUS;
        if (kind == SUBTRACT) return (a - b + MODULUS) % MODULUS;
        return a * b % MODULUS;
    }

    static Node combine(int kind, Node left, Node right) {
        if (right.kind != NUMBER) {
            return left.kind == NUMBER && kind != SUBTRACT ? combine(kind, right, left) : binary(kind, left, right);
        }
        int value = right.value;
        if (left.kind == NUMBER) return number(calculate(kind, left.value, value));
        if (kind == SUBTRACT) return combine(ADD, left, number(calculate(SUBTRACT, 0, value)));
        if (value == 0 && kind == MULTIPLY) return right;
        if (value == 0 || (value == 1 && kind == MULTIPLY)) return left;
        if (left.kind == kind && left.right.kind == NUMBER) {
            return combine(kind, left.left, combine(kind, left.right, right));
        }
        if (kind == MULTIPLY && left.kind == ADD && left.right.kind == NUMBER) {
            return combine(ADD, combine(MULTIPLY, left.left, right), combine(MULTIPLY, left.right, right));
        }
        return binary(kind, left, right);
    }

    static Node rewrite(Node node, Scope scope) {
        if (node.kind == NUMBER) return node;
        if (node.kind == NAME) {
            Node constant = lookUp(scope, node.name).constant;
            return constant != null ? constant : node;
        }
        if (node.kind == LET) {
            Node value = rewrite(node.left, scope);
            Node body = rewrite(node.right, new Scope(node.name, value.kind == NUMBER ? value : null, 0, scope));
            return value.kind == NUMBER || body.kind == NUMBER ? body : binding(node.name, value, body);
        }
        if (node.kind == CHOICE) {
            Node condition = rewrite(node.condition, scope);
            if (condition.kind == NUMBER) return rewrite(condition.value % 2 == 1 ? node.left : node.right, scope);
            return choice(condition, rewrite(node.left, scope), rewrite(node.right, scope));
        }
        return combine(node.kind, rewrite(node.left, scope), rewrite(node.right, scope));
    }

    static final class Instruction {
        int kind, operand;
    }

    static Instruction emit(ArrayList<Instruction> code, int kind, int operand) {
        var instruction = new Instruction();
        instruction.kind = kind;
        instruction.operand = operand;
        code.add(instruction);
        return instruction;
    }

    static void compile(ArrayList<Instruction> code, Node node, Scope scope, int height) {
        if (node.kind == NUMBER) {
            emit(code, NUMBER, node.value);
        } else if (node.kind == NAME) {
            emit(code, NAME, lookUp(scope, node.name).slot);
        } else if (node.kind == CHOICE) {
            compile(code, node.condition, scope, height);
            Instruction branch = emit(code, CHOICE, 0);
            compile(code, node.left, scope, height);
            Instruction jump = emit(code, JUMP, 0);
            branch.operand = code.size();
            compile(code, node.right, scope, height);
            jump.operand = code.size();
        } else {
            compile(code, node.left, scope, height);
            compile(code, node.right, node.kind == LET ? new Scope(node.name, null, height, scope) : scope, height + 1);
            emit(code, node.kind, 0);
        }
    }

    static final int[] stack = new int[256];

    static int execute(ArrayList<Instruction> code, int input) {
        int height = 0;
        for (; height < NAMES.length; height++) stack[height] = input + height;
        for (int at = 0; at < code.size(); ) {
            Instruction instruction = code.get(at++);
            int kind = instruction.kind, operand = instruction.operand;
            if (kind == NUMBER) {
                stack[height++] = operand;
            } else if (kind == NAME) {
                stack[height++] = stack[operand];
            } else if (kind == JUMP) {
                at = operand;
            } else if (kind == CHOICE) {
                if (stack[--height] % 2 == 0) at = operand;
            } else {
                int right = stack[--height];
                stack[height - 1] = kind == LET ? right : calculate(kind, stack[height - 1], right);
            }
        }
        return stack[height - 1];
    }

    public static void main(String[] arguments) {
        Scope globals = null;
        for (int slot = 0; slot < NAMES.length; slot++) globals = new Scope(NAMES[slot], null, slot, globals);
        long instructions = 0, checksum = 0;
        for (int program = 0; program < PROGRAMS; program++) {
            var text = new StringBuilder();
            write(text, DEPTH);
            var code = new ArrayList<Instruction>();
            compile(code, rewrite(new Parser(scan(text.toString())).sum(), globals), globals, NAMES.length);
            instructions += code.size();
            for (int input = 0; input < 3; input++) checksum += execute(code, input);
        }
        System.out.println(instructions);
        System.out.println(checksum);
    }
}
