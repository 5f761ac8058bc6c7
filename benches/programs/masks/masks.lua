local max = math.max

local ROWS = 8000
local QUERIES = 30000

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

local function choose(chosen, ages, low, high)
  for i = 0, ROWS - 1 do chosen[i] = ages[i] >= low and ages[i] < high end
end

local function summarise(chosen, incomes)
  local count, total, highest = 0, 0, 0
  for i = 0, ROWS - 1 do
    if chosen[i] then count, total, highest = count + 1, total + incomes[i], max(highest, incomes[i]) end
  end
  return count + total + highest
end

local ages, incomes, chosen = zeros(ROWS), zeros(ROWS), {}
for i = 0, ROWS - 1 do
  ages[i] = random(100)
  incomes[i] = random(100000)
end
local checksum = 0
for _ = 1, QUERIES do
  local low = random(90)
  choose(chosen, ages, low, low + 10)
  checksum = checksum + summarise(chosen, incomes)
end
print(checksum)
