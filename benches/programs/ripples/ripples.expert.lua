local ffi = require("ffi")

local WIDTH = 200
local HEIGHT = 120
local STEPS = 12000

local zeros = ffi.typeof("double[?]")

local function advance(other, now, width, height)
  for y = 1, height - 2 do
    for at = y * width + 1, y * width + width - 2 do
      local around = now[at - 1] + now[at + 1] + now[at - width] + now[at + width]
      other[at] = (now[at] + 0.25 * around - other[at]) * 0.9999
    end
  end
end

local now, other = zeros(WIDTH * HEIGHT), zeros(WIDTH * HEIGHT)
for drop = 0, STEPS / 2 - 1 do
  local at = (1 + drop * 7 % (HEIGHT - 2)) * WIDTH + 1 + drop * 13 % (WIDTH - 2)
  now[at] = now[at] + 1.0
  advance(other, now, WIDTH, HEIGHT)
  advance(now, other, WIDTH, HEIGHT)
end
local energy = 0.0
for at = 0, WIDTH * HEIGHT - 1 do energy = energy + now[at] * now[at] end
print(string.format("%.6f", energy))
