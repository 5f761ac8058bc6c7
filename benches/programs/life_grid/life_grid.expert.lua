local ffi = require("ffi")

local WIDTH = 120
local HEIGHT = 90
local GENERATIONS = 1500

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local Grid = ffi.typeof("uint8_t[$]", WIDTH * HEIGHT)

-- Written out, since LuaJIT traces short nested loops badly.
local function neighbours(grid, x, y)
  local above, row, below = (y - 1) % HEIGHT * WIDTH, y * WIDTH, (y + 1) % HEIGHT * WIDTH
  local left, right = (x - 1) % WIDTH, (x + 1) % WIDTH
  return grid[above + left] + grid[above + x] + grid[above + right]
    + grid[row + left] + grid[row + right]
    + grid[below + left] + grid[below + x] + grid[below + right]
end

local grid = Grid()
for at = 0, WIDTH * HEIGHT - 1 do grid[at] = random(2) end
local lives = 0
for _ = 1, GENERATIONS do
  local next_grid = Grid()
  for y = 0, HEIGHT - 1 do
    for x = 0, WIDTH - 1 do
      local count = neighbours(grid, x, y)
      if count == 3 or (count == 2 and grid[y * WIDTH + x] == 1) then
        next_grid[y * WIDTH + x] = 1
        lives = lives + 1
      end
    end
  end
  grid = next_grid
end
print(lives)
