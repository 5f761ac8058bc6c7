local ffi = require("ffi")
local max = math.max

local CAPACITY = 10000
local PARCELS = 200
local LOADS = 140

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local zeros = ffi.typeof("int32_t[?]")

local function offer(best, weight, value)
  for room = CAPACITY, weight, -1 do best[room] = max(best[room], best[room - weight] + value) end
end

local total = 0
for _ = 1, LOADS do
  local best = zeros(CAPACITY + 1)
  for _ = 1, PARCELS do offer(best, 20 + random(400), 1 + random(1000)) end
  total = total + best[CAPACITY]
end
print(total)
