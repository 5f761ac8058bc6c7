local ffi = require("ffi")
local band, bnot, rshift, max = bit.band, bit.bnot, bit.rshift, math.max

local ROWS = 8000
local QUERIES = 30000

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local zeros = ffi.typeof("int32_t[?]")

-- Arithmetic on sign bits, in place of branches that cannot be predicted.
local function choose(chosen, ages, low, high)
  for i = 0, ROWS - 1 do chosen[i] = rshift(band(bnot(ages[i] - low), ages[i] - high), 31) end
end

local function summarise(chosen, incomes)
  local count, total, highest = 0, 0, 0
  for i = 0, ROWS - 1 do
    local income = incomes[i] * chosen[i]
    count, total, highest = count + chosen[i], total + income, max(highest, income)
  end
  return count + total + highest
end

local ages, incomes, chosen = zeros(ROWS), zeros(ROWS), ffi.new("uint8_t[?]", ROWS)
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
