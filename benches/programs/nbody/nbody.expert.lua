local ffi = require("ffi")
local sqrt = math.sqrt

local PLANETS = 6
local STEPS = 1600000
local TIME_STEP = 0.002

local new_body = ffi.typeof("struct { double x, y, z, vx, vy, vz, mass; }")

local function solar_system()
  local bodies = { new_body(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0) }
  for n = 1, PLANETS do
    local radius = n * n
    local speed = sqrt(1.0 / radius)
    bodies[#bodies + 1] = new_body(radius, 0.0, 0.01 * radius, 0.0, speed, 0.02 * speed, 0.0001 * n)
  end
  return bodies
end

local function advance(bodies, dt)
  local count = #bodies
  for i = 1, count do
    local a = bodies[i]
    for j = i + 1, count do
      local b = bodies[j]
      local dx, dy, dz = b.x - a.x, b.y - a.y, b.z - a.z
      local squared = dx * dx + dy * dy + dz * dz
      local pull = dt / (squared * sqrt(squared))
      a.vx = a.vx + dx * b.mass * pull
      a.vy = a.vy + dy * b.mass * pull
      a.vz = a.vz + dz * b.mass * pull
      b.vx = b.vx - dx * a.mass * pull
      b.vy = b.vy - dy * a.mass * pull
      b.vz = b.vz - dz * a.mass * pull
    end
  end
  for i = 1, count do
    local body = bodies[i]
    body.x = body.x + body.vx * dt
    body.y = body.y + body.vy * dt
    body.z = body.z + body.vz * dt
  end
end

local function energy(bodies)
  local total = 0.0
  for i, a in ipairs(bodies) do
    total = total + 0.5 * a.mass * (a.vx * a.vx + a.vy * a.vy + a.vz * a.vz)
    for j = i + 1, #bodies do
      local b = bodies[j]
      local dx, dy, dz = b.x - a.x, b.y - a.y, b.z - a.z
      total = total - a.mass * b.mass / sqrt(dx * dx + dy * dy + dz * dz)
    end
  end
  return total
end

local bodies = solar_system()
print(string.format("%.6f", 1000 * energy(bodies)))
for _ = 1, STEPS do advance(bodies, TIME_STEP) end
print(string.format("%.6f", 1000 * energy(bodies)))
print(string.format("%.6f", 1000 * bodies[2].x))
