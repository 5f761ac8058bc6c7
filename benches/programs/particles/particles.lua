local sqrt = math.sqrt

local COUNT = 2000
local STEPS = 50000
local TIME_STEP = 0.001

local function zeros(count)
  local items = {}
  for i = 0, count - 1 do items[i] = 0.0 end
  return items
end

local x, y, vx, vy = zeros(COUNT), zeros(COUNT), zeros(COUNT), zeros(COUNT)

local function advance(dt)
  for i = 0, COUNT - 1 do
    local px, py = x[i], y[i]
    local squared = px * px + py * py + 0.01
    local pull = dt / (squared * sqrt(squared))
    local ux, uy = vx[i] - px * pull, vy[i] - py * pull
    x[i], y[i], vx[i], vy[i] = px + ux * dt, py + uy * dt, ux, uy
  end
end

for i = 0, COUNT - 1 do x[i], vy[i] = 1.0 + i / COUNT, 0.8 end
for _ = 1, STEPS do advance(TIME_STEP) end
local total = 0.0
for i = 0, COUNT - 1 do total = total + (x[i] + y[i]) end
print(string.format("%.6f", total))
