local ffi = require("ffi")

local SIZE = 200
local PRODUCTS = 26

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local Row = ffi.typeof("double[?]")

local function random_matrix(size)
  local matrix = {}
  for i = 1, size do
    local row = Row(size + 1)
    for j = 1, size do row[j] = random(2001) / (1000 * size) end
    matrix[i] = row
  end
  return matrix
end

local function multiply(a, b)
  local size, product = #a, {}
  for i = 1, size do
    local row = Row(size + 1)
    for j = 1, size do
      local total = 0.0
      for k = 1, size do total = total + a[i][k] * b[k][j] end
      row[j] = total
    end
    product[i] = row
  end
  return product
end

local base = random_matrix(SIZE)
local power = base
for _ = 1, PRODUCTS do power = multiply(power, base) end
local trace = 0.0
for i = 1, SIZE do trace = trace + power[i][i] end
print(string.format("%.6f", 1000 * trace))
