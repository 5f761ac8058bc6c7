local DEPTH = 7
local TREES = 250
local EMPTY = {}

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local function grow(depth)
  if depth == 0 then
    local length, counts = 1 + random(10), {}
    for i = 1, length do counts[i] = length end
    return { children = EMPTY, counts = counts }
  end
  local children = {}
  for i = 1, 4 do children[i] = grow(depth - 1) end
  return { children = children, counts = EMPTY }
end

local function weigh(node)
  local total, children, counts = 0, node.children, node.counts
  for i = 1, #children do total = total + weigh(children[i]) end
  for i = 1, #counts do total = total + counts[i] end
  return total
end

local total = 0
for _ = 1, TREES do total = total + weigh(grow(DEPTH)) end
print(total)
