local byte, sub = string.byte, string.sub

local PROGRAMS = 4000
local DEPTH = 9
local MODULUS = 10007
local NAMES = { "a", "b", "count", "depth", "size", "total", "x", "y" }
local OPERATORS = { " + ", " - ", " * " }

local NUMBER, NAME, ADD, SUBTRACT, MULTIPLY, LET, CHOICE, JUMP, END = 0, 1, 2, 3, 4, 5, 6, 7, 8
local SPACE, ZERO, NINE, A, Z = byte(" 09az", 1, 5)

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local pieces, piece_count = {}, 0

local function write(piece)
  piece_count = piece_count + 1
  pieces[piece_count] = piece
end

local write_expression

local function write_part(before, depth)
  write(before)
  write_expression(depth - 1)
end

function write_expression(depth)
  local shape = random(10)
  if depth == 0 or shape == 0 then
    write(random(2) == 0 and NAMES[1 + random(#NAMES)] or random(12))
  elseif shape == 1 then
    write("[")
    write(NAMES[1 + random(#NAMES)])
    write_part(" = ", depth)
    write_part("; ", depth)
    write("]")
  elseif shape == 2 then
    write_part("{", depth)
    write_part(" ? ", depth)
    write_part(" : ", depth)
    write("}")
  elseif shape < 7 then
    write_part("(", depth)
    write_part(OPERATORS[1 + random(3)], depth)
    write(")")
  else
    write_expression(depth - 1)
    write_part(OPERATORS[1 + random(3)], depth)
  end
end

local function random_text()
  piece_count = 0
  write_expression(DEPTH)
  return table.concat(pieces, "", 1, piece_count)
end

local function is_digit(code) return code >= ZERO and code <= NINE end

local function is_letter(code) return code >= A and code <= Z end

local function scan(text)
  local tokens, count, at = {}, 1, 1
  while at <= #text do
    local start, code = at, byte(text, at)
    if is_digit(code) then
      local value = 0
      while at <= #text and is_digit(byte(text, at)) do value, at = value * 10 + byte(text, at) - ZERO, at + 1 end
      tokens[count], count = { kind = NUMBER, value = value }, count + 1
    elseif is_letter(code) then
      while at <= #text and is_letter(byte(text, at)) do at = at + 1 end
      tokens[count], count = { kind = NAME, name = sub(text, start, at - 1) }, count + 1
    else
      if code ~= SPACE then tokens[count], count = { kind = code }, count + 1 end
      at = at + 1
    end
  end
  tokens[count] = { kind = END }
  return tokens
end

local function number(value) return { kind = NUMBER, value = value } end

local function binary(kind, left, right) return { kind = kind, left = left, right = right } end

local function take(parser)
  parser.at = parser.at + 1
  return parser.tokens[parser.at - 1]
end

local function accept(parser, symbol)
  if parser.tokens[parser.at].kind ~= byte(symbol) then return false end
  parser.at = parser.at + 1
  return true
end

local sum

local function sum_before(parser, symbol)
  local node = sum(parser)
  assert(accept(parser, symbol))
  return node
end

local function atom(parser)
  if accept(parser, "(") then return sum_before(parser, ")") end
  if accept(parser, "[") then
    local name = take(parser).name
    assert(accept(parser, "="))
    return { kind = LET, name = name, left = sum_before(parser, ";"), right = sum_before(parser, "]") }
  end
  if accept(parser, "{") then
    local condition = sum_before(parser, "?")
    return { kind = CHOICE, condition = condition, left = sum_before(parser, ":"), right = sum_before(parser, "}") }
  end
  local token = take(parser)
  return token.kind == NUMBER and number(token.value) or { kind = NAME, name = token.name }
end

local function product(parser)
  local node = atom(parser)
  while accept(parser, "*") do node = binary(MULTIPLY, node, atom(parser)) end
  return node
end

function sum(parser)
  local node = product(parser)
  while true do
    if accept(parser, "+") then node = binary(ADD, node, product(parser))
    elseif accept(parser, "-") then node = binary(SUBTRACT, node, product(parser))
    else return node end
  end
end

local function look_up(scope, name)
  while scope.name ~= name do scope = scope.outer end
  return scope
end

local function calculate(kind, a, b)
  if kind == ADD then return (a + b) % MODULUS end
  if kind == SUBTRACT then return (a - b) % MODULUS end
  return a * b % MODULUS
end

local function combine(kind, left, right)
  if right.kind ~= NUMBER then
    if left.kind == NUMBER and kind ~= SUBTRACT then return combine(kind, right, left) end
    return binary(kind, left, right)
  end
  local value = right.value
  if left.kind == NUMBER then return number(calculate(kind, left.value, value)) end
  if kind == SUBTRACT then return combine(ADD, left, number(calculate(SUBTRACT, 0, value))) end
  if value == 0 and kind == MULTIPLY then return right end
  if value == 0 or (value == 1 and kind == MULTIPLY) then return left end
  if left.kind == kind and left.right.kind == NUMBER then
    return combine(kind, left.left, combine(kind, left.right, right))
  end
  if kind == MULTIPLY and left.kind == ADD and left.right.kind == NUMBER then
    return combine(ADD, combine(MULTIPLY, left.left, right), combine(MULTIPLY, left.right, right))
  end
  return binary(kind, left, right)
end

local function rewrite(node, scope)
  local kind = node.kind
  if kind == NUMBER then return node end
  if kind == NAME then return look_up(scope, node.name).constant or node end
  if kind == LET then
    local value = rewrite(node.left, scope)
    local body = rewrite(node.right, { name = node.name, constant = value.kind == NUMBER and value, outer = scope })
    if value.kind == NUMBER or body.kind == NUMBER then return body end
    return { kind = LET, name = node.name, left = value, right = body }
  end
  if kind == CHOICE then
    local condition = rewrite(node.condition, scope)
    if condition.kind == NUMBER then return rewrite(condition.value % 2 == 1 and node.left or node.right, scope) end
    local left = rewrite(node.left, scope)
    return { kind = CHOICE, condition = condition, left = left, right = rewrite(node.right, scope) }
  end
  return combine(kind, rewrite(node.left, scope), rewrite(node.right, scope))
end

local function emit(code, kind, operand)
  local instruction = { kind = kind, operand = operand }
  code.length = code.length + 1
  code[code.length] = instruction
  return instruction
end

local function compile(code, node, scope, height)
  local kind = node.kind
  if kind == NUMBER then
    emit(code, NUMBER, node.value)
  elseif kind == NAME then
    emit(code, NAME, look_up(scope, node.name).slot)
  elseif kind == CHOICE then
    compile(code, node.condition, scope, height)
    local branch = emit(code, CHOICE, 0)
    compile(code, node.left, scope, height)
    local jump = emit(code, JUMP, 0)
    branch.operand = code.length
    compile(code, node.right, scope, height)
    jump.operand = code.length
  else
    compile(code, node.left, scope, height)
    if kind == LET then scope = { name = node.name, slot = height + 1, outer = scope } end
    compile(code, node.right, scope, height + 1)
    emit(code, kind, 0)
  end
end

local stack = {}

local function execute(code, input)
  local top, at = #NAMES, 0
  for slot = 1, top do stack[slot] = input + slot - 1 end
  while at < code.length do
    at = at + 1
    local kind, operand = code[at].kind, code[at].operand
    if kind == NUMBER then
      stack[top + 1], top = operand, top + 1
    elseif kind == NAME then
      stack[top + 1], top = stack[operand], top + 1
    elseif kind == JUMP then
      at = operand
    elseif kind == CHOICE then
      if stack[top] % 2 == 0 then at = operand end
      top = top - 1
    else
      top = top - 1
      stack[top] = kind == LET and stack[top + 1] or calculate(kind, stack[top], stack[top + 1])
    end
  end
  return stack[top]
end

local globals = false
for slot, name in ipairs(NAMES) do globals = { name = name, slot = slot, outer = globals } end
local instructions, checksum = 0, 0
for _ = 1, PROGRAMS do
  local code = { length = 0 }
  compile(code, rewrite(sum({ tokens = scan(random_text()), at = 1 }), globals), globals, #NAMES)
  instructions = instructions + code.length
  for input = 0, 2 do checksum = checksum + execute(code, input) end
end
print(instructions)
print(checksum)
