local WIDTH = 120
local HEIGHT = 90
local GENERATIONS = 1500

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local function empty_grid()
  local grid = {}
  for y = 0, HEIGHT - 1 do
    local row = {}
    for x = 0, WIDTH - 1 do row[x] = 0 end
    grid[y] = row
  end
  return grid
end

local function neighbours(grid, x, y)
  local count = 0
  for dy = -1, 1 do
    for dx = -1, 1 do
      if dx ~= 0 or dy ~= 0 then count = count + grid[(y + dy) % HEIGHT][(x + dx) % WIDTH] end
    end
  end
  return count
end

local grid = empty_grid()
for y = 0, HEIGHT - 1 do
  for x = 0, WIDTH - 1 do grid[y][x] = random(2) end
end
local lives = 0
for _ = 1, GENERATIONS do
  local next_grid = empty_grid()
  for y = 0, HEIGHT - 1 do
    for x = 0, WIDTH - 1 do
      local count = neighbours(grid, x, y)
      if count == 3 or (count == 2 and grid[y][x] == 1) then
        next_grid[y][x] = 1
        lives = lives + 1
      end
    end
  end
  grid = next_grid
end
print(lives)
