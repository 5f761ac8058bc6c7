local KEYS = 30000
local ROUNDS = 20

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local function add(node, key)
  if not node then return { key = key, count = 1, left = false, right = false } end
  if key < node.key then node.left = add(node.left, key)
  elseif key > node.key then node.right = add(node.right, key)
  else node.count = node.count + 1 end
  return node
end

local function count_of(node, key)
  while node do
    if key == node.key then return node.count end
    if key < node.key then node = node.left else node = node.right end
  end
  return 0
end

local function height(node)
  if not node then return 0 end
  return 1 + math.max(height(node.left), height(node.right))
end

local found, heights = 0, 0
for _ = 1, ROUNDS do
  local root = false
  for _ = 1, KEYS do root = add(root, random(4 * KEYS)) end
  for _ = 1, 2 * KEYS do found = found + count_of(root, random(4 * KEYS)) end
  heights = heights + height(root)
end
print(found)
print(heights)
