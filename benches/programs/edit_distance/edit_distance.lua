local min = math.min

local LENGTH = 1500
local PAIRS = 45

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local function zeros(count)
  local items = {}
  for i = 0, count - 1 do items[i] = 0 end
  return items
end

local function strand()
  local bases = zeros(LENGTH)
  for i = 0, LENGTH - 1 do bases[i] = random(4) end
  return bases
end

local function distance(a, b)
  local above, row = zeros(LENGTH + 1), zeros(LENGTH + 1)
  for j = 0, LENGTH do above[j] = j end
  for i = 0, LENGTH - 1 do
    local base = a[i]
    row[0] = i + 1
    for j = 0, LENGTH - 1 do
      local gap = base - b[j]
      row[j + 1] = min(above[j + 1] + 1, above[j] + min(gap * gap, 1))
    end
    for j = 1, LENGTH do row[j] = min(row[j], row[j - 1] + 1) end
    above, row = row, above
  end
  return above[LENGTH]
end

local total = 0
for _ = 1, PAIRS do total = total + distance(strand(), strand()) end
print(total)
