local new_table = require("table.new")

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
    local length = 1 + random(10)
    local counts = new_table(length, 0)
    for i = 1, length do counts[i] = length end
    return { EMPTY, counts }
  end
  return { { grow(depth - 1), grow(depth - 1), grow(depth - 1), (grow(depth - 1)) }, EMPTY }
end

local function weigh(node)
  local total, children, counts = 0, node[1], node[2]
  for i = 1, #children do total = total + weigh(children[i]) end
  for i = 1, #counts do total = total + counts[i] end
  return total
end

local total = 0
for _ = 1, TREES do total = total + weigh(grow(DEPTH)) end
print(total)
