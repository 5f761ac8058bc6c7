local ffi = require("ffi")
local band, rshift = bit.band, bit.rshift

local TIMERS = 20000
local FIRINGS = 2000000

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

-- Two arrays, since a reference to a struct is boxed whenever a trace exits while holding it.
local dues, owners = ffi.new("int32_t[?]", TIMERS + 1), ffi.new("int32_t[?]", TIMERS + 1)
local count = 0

local function precedes(due, owner, at) return due < dues[at] or (due == dues[at] and owner < owners[at]) end

local function add(due, owner)
  count = count + 1
  local at = count
  while at > 1 do
    local parent = rshift(at, 1)
    if not precedes(due, owner, parent) then break end
    dues[at], owners[at] = dues[parent], owners[parent]
    at = parent
  end
  dues[at], owners[at] = due, owner
end

local function take()
  local first_due, first_owner, due, owner = dues[1], owners[1], dues[count], owners[count]
  count = count - 1
  local at = 1
  while 2 * at <= count do
    local child = 2 * at
    if child < count and precedes(dues[child + 1], owners[child + 1], child) then child = child + 1 end
    if precedes(due, owner, child) then break end
    dues[at], owners[at] = dues[child], owners[child]
    at = child
  end
  dues[at], owners[at] = due, owner
  return first_due, first_owner
end

for owner = 0, TIMERS - 1 do add(random(100000), owner) end
local checksum = 0
for firing = 0, FIRINGS - 1 do
  local due, owner = take()
  checksum = checksum + owner * band(firing, 15)
  add(due + 1 + random(100000), owner)
end
print(checksum)
