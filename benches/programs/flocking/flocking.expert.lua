local ffi = require("ffi")
local sqrt = math.sqrt

local BIRDS = 100
local STEPS = 3600
local SIGHT = 30.0
local TOP_SPEED = 2.0

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local Vector = {}
Vector.__index = Vector

local vector = ffi.typeof("struct { double x, y; }")

function Vector:plus(other) return vector(self.x + other.x, self.y + other.y) end
function Vector:minus(other) return vector(self.x - other.x, self.y - other.y) end
function Vector:times(factor) return vector(self.x * factor, self.y * factor) end
function Vector:dot(other) return self.x * other.x + self.y * other.y end
function Vector:length() return sqrt(self:dot(self)) end

function Vector:limited(most)
  local length = self:length()
  if length <= most then return self end
  return self:times(most / length)
end

ffi.metatype(vector, Vector)

local Bird = {}
Bird.__index = Bird

function Bird:steer(flock)
  -- Two numbers, since LuaJIT allocates a struct that is carried round a loop.
  local force_x, force_y = self.position.x * -0.001, self.position.y * -0.001
  for i = 1, #flock do
    local other = flock[i]
    if other ~= self then
      local offset = other.position:minus(self.position)
      local squared = offset:dot(offset)
      if squared < SIGHT * SIGHT then
        local gather = offset:times(0.0005)
        local align = other.velocity:minus(self.velocity):times(0.002)
        local avoid = offset:times(0.4 / (squared + 0.01))
        force_x, force_y = force_x + gather.x + align.x - avoid.x, force_y + gather.y + align.y - avoid.y
      end
    end
  end
  self.velocity = self.velocity:plus(vector(force_x, force_y)):limited(TOP_SPEED)
end

function Bird:fly() self.position = self.position:plus(self.velocity) end

local function random_vector(reach)
  local x = random(2001) / 1000 - 1.0
  local y = random(2001) / 1000 - 1.0
  return vector(x, y):times(reach)
end

local flock = {}
for i = 1, BIRDS do
  local position = random_vector(100.0)
  flock[i] = setmetatable({ position = position, velocity = random_vector(1.0) }, Bird)
end
for _ = 1, STEPS do
  for i = 1, BIRDS do flock[i]:steer(flock) end
  for i = 1, BIRDS do flock[i]:fly() end
end
local spread = 0.0
for _, bird in ipairs(flock) do spread = spread + bird.position:length() end
print(string.format("%.6f", spread))
