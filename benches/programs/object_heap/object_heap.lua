local floor = math.floor

local TIMERS = 20000
local FIRINGS = 2000000

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local function precedes(a, b) return a.due < b.due or (a.due == b.due and a.owner < b.owner) end

local function add(heap, timer)
  local timers, at = heap.timers, heap.count + 1
  heap.count = at
  while at > 1 do
    local parent = floor(at / 2)
    if not precedes(timer, timers[parent]) then break end
    timers[at] = timers[parent]
    at = parent
  end
  timers[at] = timer
end

local function take(heap)
  local timers, count = heap.timers, heap.count - 1
  local first, last = timers[1], timers[count + 1]
  heap.count = count
  local at = 1
  while 2 * at <= count do
    local child = 2 * at
    if child < count and precedes(timers[child + 1], timers[child]) then child = child + 1 end
    if not precedes(timers[child], last) then break end
    timers[at] = timers[child]
    at = child
  end
  timers[at] = last
  return first
end

local heap = { timers = {}, count = 0 }
for owner = 0, TIMERS - 1 do add(heap, { due = random(100000), owner = owner }) end
local checksum = 0
for firing = 0, FIRINGS - 1 do
  local timer = take(heap)
  checksum = checksum + timer.owner * (firing % 16)
  add(heap, { due = timer.due + 1 + random(100000), owner = timer.owner })
end
print(checksum)
