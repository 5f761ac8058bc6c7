local ffi = require("ffi")

local SIZE = 3400
local ROUNDS = 10

local Vector = ffi.typeof("double[$]", SIZE + 1)

local function entry(row, column)
  local diagonal = row + column
  return 1.0 / (diagonal * (diagonal + 1) / 2 + (row + 1))
end

local function times(vector)
  local result = Vector()
  for row = 1, SIZE do
    local total = 0.0
    for column = 1, SIZE do total = total + entry(row - 1, column - 1) * vector[column] end
    result[row] = total
  end
  return result
end

local function times_transposed(vector)
  local result = Vector()
  for column = 1, SIZE do
    local total = 0.0
    for row = 1, SIZE do total = total + entry(row - 1, column - 1) * vector[row] end
    result[column] = total
  end
  return result
end

local function dot(a, b)
  local total = 0.0
  for i = 1, SIZE do total = total + a[i] * b[i] end
  return total
end

local current, previous = Vector(), nil
for i = 1, SIZE do current[i] = 1.0 end
for _ = 1, ROUNDS do
  previous = current
  current = times_transposed(times(previous))
end
print(string.format("%.6f", 1000 * math.sqrt(dot(current, previous) / dot(previous, previous))))
