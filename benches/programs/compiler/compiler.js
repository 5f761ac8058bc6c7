const PROGRAMS = 4000;
const DEPTH = 9;
const MODULUS = 10007;
const NAMES = ["a", "b", "count", "depth", "size", "total", "x", "y"];
const OPERATORS = [" + ", " - ", " * "];

const NUMBER = 0, NAME = 1, ADD = 2, SUBTRACT = 3, MULTIPLY = 4, LET = 5, CHOICE = 6, JUMP = 7, END = 8;
const [SPACE, ZERO, NINE, A, Z] = [..." 09az"].map((character) => character.charCodeAt(0));

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

class Writer {
  text = "";

  part(before, depth) {
    this.text += before;
    this.expression(depth - 1);
  }

  expression(depth) {
    const shape = random(10);
    if (depth === 0 || shape === 0) {
      this.text += random(2) === 0 ? NAMES[random(NAMES.length)] : random(12);
    } else if (shape === 1) {
      this.text += "[" + NAMES[random(NAMES.length)];
      this.part(" = ", depth);
      this.part("; ", depth);
      this.text += "]";
    } else if (shape === 2) {
      this.part("{", depth);
      this.part(" ? ", depth);
      this.part(" : ", depth);
      this.text += "}";
    } else if (shape < 7) {
      this.part("(", depth);
      this.part(OPERATORS[random(3)], depth);
      this.text += ")";
    } else {
      this.expression(depth - 1);
      this.part(OPERATORS[random(3)], depth);
    }
  }
}

const isDigit = (code) => code >= ZERO && code <= NINE;
const isLetter = (code) => code >= A && code <= Z;
const token = (kind, value, name) => ({ kind, value, name });

function scan(text) {
  const tokens = [];
  let at = 0;
  while (at < text.length) {
    const start = at, code = text.charCodeAt(at);
    if (isDigit(code)) {
      let value = 0;
      while (at < text.length && isDigit(text.charCodeAt(at))) value = value * 10 + text.charCodeAt(at++) - ZERO;
      tokens.push(token(NUMBER, value, ""));
    } else if (isLetter(code)) {
      while (at < text.length && isLetter(text.charCodeAt(at))) at++;
      tokens.push(token(NAME, 0, text.slice(start, at)));
    } else {
      if (code !== SPACE) tokens.push(token(code, 0, ""));
      at++;
    }
  }
  tokens.push(token(END, 0, ""));
  return tokens;
}

// One shape for all nodes keeps every access monomorphic.
const newNode = (kind, value, name, left, right, condition) => ({ kind, value, name, left, right, condition });
const number = (value) => newNode(NUMBER, value, "", null, null, null);
const binary = (kind, left, right) => newNode(kind, 0, "", left, right, null);
const binding = (name, value, body) => newNode(LET, 0, name, value, body, null);
const choice = (condition, left, right) => newNode(CHOICE, 0, "", left, right, condition);

class Parser {
  constructor(tokens) {
    this.tokens = tokens;
    this.at = 0;
  }

  accept(symbol) {
    if (this.tokens[this.at].kind !== symbol.charCodeAt(0)) return false;
    this.at++;
    return true;
  }

  expect(symbol) {
    if (!this.accept(symbol)) throw new Error(`expected ${symbol}`);
  }

  sumBefore(symbol) {
    const node = this.sum();
    this.expect(symbol);
    return node;
  }

  atom() {
    if (this.accept("(")) return this.sumBefore(")");
    if (this.accept("[")) {
      const name = this.tokens[this.at++].name;
      this.expect("=");
      return binding(name, this.sumBefore(";"), this.sumBefore("]"));
    }
    if (this.accept("{")) return choice(this.sumBefore("?"), this.sumBefore(":"), this.sumBefore("}"));
    const { kind, value, name } = this.tokens[this.at++];
    return newNode(kind, value, name, null, null, null);
  }

  product() {
    let node = this.atom();
    while (this.accept("*")) node = binary(MULTIPLY, node, this.atom());
    return node;
  }

  sum() {
    let node = this.product();
    for (;;) {
      if (this.accept("+")) node = binary(ADD, node, this.product());
      else if (this.accept("-")) node = binary(SUBTRACT, node, this.product());
      else return node;
    }
  }
}

const newScope = (name, constant, slot, outer) => ({ name, constant, slot, outer });

function lookUp(scope, name) {
  while (scope.name !== name) scope = scope.outer;
  return scope;
}

function calculate(kind, a, b) {
  if (kind === ADD) return (a + b) % MODULUS;
  if (kind === SUBTRACT) return (a - b + MODULUS) % MODULUS;
  return a * b % MODULUS;
}

function combine(kind, left, right) {
  if (right.kind !== NUMBER) {
    return left.kind === NUMBER && kind !== SUBTRACT ? combine(kind, right, left) : binary(kind, left, right);
  }
  const value = right.value;
  if (left.kind === NUMBER) return number(calculate(kind, left.value, value));
  if (kind === SUBTRACT) return combine(ADD, left, number(calculate(SUBTRACT, 0, value)));
  if (value === 0 && kind === MULTIPLY) return right;
  if (value === 0 || (value === 1 && kind === MULTIPLY)) return left;
  if (left.kind === kind && left.right.kind === NUMBER) {
    return combine(kind, left.left, combine(kind, left.right, right));
  }
  if (kind === MULTIPLY && left.kind === ADD && left.right.kind === NUMBER) {
    return combine(ADD, combine(MULTIPLY, left.left, right), combine(MULTIPLY, left.right, right));
  }
  return binary(kind, left, right);
}

function rewrite(node, scope) {
  if (node.kind === NUMBER) return node;
  if (node.kind === NAME) return lookUp(scope, node.name).constant ?? node;
  if (node.kind === LET) {
    const value = rewrite(node.left, scope);
    const body = rewrite(node.right, newScope(node.name, value.kind === NUMBER ? value : null, 0, scope));
    return value.kind === NUMBER || body.kind === NUMBER ? body : binding(node.name, value, body);
  }
  if (node.kind === CHOICE) {
    const condition = rewrite(node.condition, scope);
    if (condition.kind === NUMBER) return rewrite(condition.value % 2 === 1 ? node.left : node.right, scope);
    return choice(condition, rewrite(node.left, scope), rewrite(node.right, scope));
  }
  return combine(node.kind, rewrite(node.left, scope), rewrite(node.right, scope));
}

function emit(code, kind, operand) {
  const instruction = { kind, operand };
  code.push(instruction);
  return instruction;
}

function compile(code, node, scope, height) {
  if (node.kind === NUMBER) {
    emit(code, NUMBER, node.value);
  } else if (node.kind === NAME) {
    emit(code, NAME, lookUp(scope, node.name).slot);
  } else if (node.kind === CHOICE) {
    compile(code, node.condition, scope, height);
    const branch = emit(code, CHOICE, 0);
    compile(code, node.left, scope, height);
    const jump = emit(code, JUMP, 0);
    branch.operand = code.length;
    compile(code, node.right, scope, height);
    jump.operand = code.length;
  } else {
    compile(code, node.left, scope, height);
    compile(code, node.right, node.kind === LET ? newScope(node.name, null, height, scope) : scope, height + 1);
    emit(code, node.kind, 0);
  }
}

const stack = new Int32Array(256);

function execute(code, input) {
  let height = 0;
  for (; height < NAMES.length; height++) stack[height] = input + height;
  for (let at = 0; at < code.length; ) {
    const { kind, operand } = code[at++];
    if (kind === NUMBER) {
      stack[height++] = operand;
    } else if (kind === NAME) {
      stack[height++] = stack[operand];
    } else if (kind === JUMP) {
      at = operand;
    } else if (kind === CHOICE) {
      if (stack[--height] % 2 === 0) at = operand;
    } else {
      const right = stack[--height];
      stack[height - 1] = kind === LET ? right : calculate(kind, stack[height - 1], right);
    }
  }
  return stack[height - 1];
}

const globals = NAMES.reduce((outer, name, slot) => newScope(name, null, slot, outer), null);
let instructions = 0, checksum = 0;
for (let program = 0; program < PROGRAMS; program++) {
  const writer = new Writer(), code = [];
  writer.expression(DEPTH);
  compile(code, rewrite(new Parser(scan(writer.text)).sum(), globals), globals, NAMES.length);
  instructions += code.length;
  for (let input = 0; input < 3; input++) checksum += execute(code, input);
}
console.log(instructions);
console.log(checksum);
