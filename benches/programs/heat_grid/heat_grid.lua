local SIZE = 160
local STEPS = 14000

local function zeros(count)
  local items = {}
  for i = 0, count - 1 do items[i] = 0.0 end
  return items
end

local function plate()
  local grid = {}
  for y = 0, SIZE - 1 do
    local row = zeros(SIZE)
    for x = 1, SIZE - 1 do row[x] = 20.0 end
    row[0] = y % 100
    grid[y] = row
  end
  return grid
end

local function relax(next_grid, grid)
  for y = 1, SIZE - 2 do
    local out, above, row, below = next_grid[y], grid[y - 1], grid[y], grid[y + 1]
    for x = 1, SIZE - 2 do out[x] = 0.2 * (row[x] + above[x] + below[x] + row[x - 1] + row[x + 1]) end
  end
end

local grid, spare = plate(), plate()
for _ = 1, STEPS / 2 do
  relax(spare, grid)
  relax(grid, spare)
end
local total = 0.0
for y = 0, SIZE - 1 do
  for x = 0, SIZE - 1 do total = total + grid[y][x] end
end
print(string.format("%.6f", total))
