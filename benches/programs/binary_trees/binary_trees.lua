local KEPT_DEPTH = 17
local NODES_PER_DEPTH = 4000000

local function size(tree)
  if not tree[1] then return 1 end
  return 1 + size(tree[1]) + size(tree[2])
end

local function grow(depth)
  if depth == 0 then return {} end
  return { grow(depth - 1), grow(depth - 1) }
end

local kept = grow(KEPT_DEPTH)
for _, depth in ipairs({ 4, 8, 12, 16 }) do
  local trees, nodes = 0, 0
  while nodes < NODES_PER_DEPTH do
    nodes = nodes + size(grow(depth))
    trees = trees + 1
  end
  print(trees .. " trees, " .. nodes .. " nodes")
end
print(size(kept))
