local ffi = require("ffi")

local KEYS = 30000
local ROUNDS = 20

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

-- A node is an index into this pool, and 0 is no node.
local nodes = ffi.new("struct { int32_t key, count, left, right; }[?]", KEYS + 1)
local used = 0

local function add(node, key)
  if node == 0 then
    used = used + 1
    local leaf = nodes[used]
    leaf.key, leaf.count, leaf.left, leaf.right = key, 1, 0, 0
    return used
  end
  if key < nodes[node].key then
    local left = add(nodes[node].left, key)
    nodes[node].left = left
  elseif key > nodes[node].key then
    local right = add(nodes[node].right, key)
    nodes[node].right = right
  else
    nodes[node].count = nodes[node].count + 1
  end
  return node
end

local function count_of(node, key)
  while node ~= 0 do
    if key == nodes[node].key then return nodes[node].count end
    if key < nodes[node].key then node = nodes[node].left else node = nodes[node].right end
  end
  return 0
end

local function height(node)
  if node == 0 then return 0 end
  return 1 + math.max(height(nodes[node].left), height(nodes[node].right))
end

local found, heights = 0, 0
for _ = 1, ROUNDS do
  used = 0
  local root = 0
  for _ = 1, KEYS do root = add(root, random(4 * KEYS)) end
  for _ = 1, 2 * KEYS do found = found + count_of(root, random(4 * KEYS)) end
  heights = heights + height(root)
end
print(found)
print(heights)
