local ffi = require("ffi")

local KEPT_DEPTH = 17
local NODES_PER_DEPTH = 4000000

-- A tree is an index into this arena, and 0 is no tree.
local arena = ffi.new("struct { int32_t left, right; }[?]", 4 * 2 ^ KEPT_DEPTH)
local used = 0

local function size(tree)
  if arena[tree].left == 0 then return 1 end
  return 1 + size(arena[tree].left) + size(arena[tree].right)
end

local function grow(depth)
  used = used + 1
  local tree, left, right = used, 0, 0
  if depth > 0 then left, right = grow(depth - 1), grow(depth - 1) end
  arena[tree].left, arena[tree].right = left, right
  return tree
end

local kept = grow(KEPT_DEPTH)
for _, depth in ipairs({ 4, 8, 12, 16 }) do
  local trees, nodes = 0, 0
  while nodes < NODES_PER_DEPTH do
    local tree = grow(depth)
    nodes, trees, used = nodes + size(tree), trees + 1, tree - 1
  end
  print(trees .. " trees, " .. nodes .. " nodes")
end
print(size(kept))
