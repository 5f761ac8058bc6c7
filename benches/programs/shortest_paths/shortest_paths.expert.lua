local ffi = require("ffi")

local TOWNS = 250
local MAPS = 16

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local zeros = ffi.typeof("int32_t[?]")

local function shorten(distance)
  for via = 0, TOWNS - 1 do
    for start = 0, TOWNS - 1 do
      local row, onward = distance[start], distance[via]
      local first_leg = row[via]
      for goal = 0, TOWNS - 1 do
        local detour = first_leg + onward[goal]
        if detour < row[goal] then row[goal] = detour end
      end
    end
  end
end

local distance, total = {}, 0
for town = 0, TOWNS - 1 do distance[town] = zeros(TOWNS) end
for _ = 1, MAPS do
  for start = 0, TOWNS - 1 do
    for goal = 0, TOWNS - 1 do distance[start][goal] = 1 + random(1000) end
  end
  shorten(distance)
  for start = 0, TOWNS - 1 do
    for goal = 0, TOWNS - 1 do total = total + distance[start][goal] end
  end
end
print(total)
