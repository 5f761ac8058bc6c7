local ffi = require("ffi")

local SIZE = 250
local SYSTEMS = 100

local zeros = ffi.typeof("double[?]")

local function fill(rows, system)
  for i = 0, SIZE - 1 do
    local row = rows[i]
    for j = 0, SIZE - 1 do row[j] = 1.0 / (1 + i + 2 * j + system) end
    row[i] = row[i] + 2.0
  end
end

local function eliminate(rows)
  for k = 0, SIZE - 1 do
    local pivot = rows[k]
    for i = k + 1, SIZE - 1 do
      local row = rows[i]
      local factor = row[k] / pivot[k]
      for j = k, SIZE - 1 do row[j] = row[j] - factor * pivot[j] end
    end
  end
end

local rows, trace = {}, 0.0
for i = 0, SIZE - 1 do rows[i] = zeros(SIZE) end
for system = 0, SYSTEMS - 1 do
  fill(rows, system)
  eliminate(rows)
  for i = 0, SIZE - 1 do trace = trace + rows[i][i] end
end
print(string.format("%.6f", trace))
