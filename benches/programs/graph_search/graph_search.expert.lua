local ffi = require("ffi")
local rshift = bit.rshift

local WIDTH = 400
local TOWNS = WIDTH * WIDTH
local SEARCHES = 3
local UNREACHED = 1000000000

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local towns = ffi.new("struct { int32_t distance, road_count; struct { int32_t to, length; } roads[4]; }[?]", TOWNS)
local visits = ffi.new("struct { int32_t town, distance; }[?]", 4 * TOWNS)
local count = 0

local function place(at, town, distance) visits[at].town, visits[at].distance = town, distance end

local function add(town, distance)
  count = count + 1
  local at = count
  while at > 1 do
    local parent = rshift(at, 1)
    if visits[parent].distance <= distance then break end
    place(at, visits[parent].town, visits[parent].distance)
    at = parent
  end
  place(at, town, distance)
end

local function take()
  local nearest, least, town, distance = visits[1].town, visits[1].distance, visits[count].town, visits[count].distance
  count = count - 1
  local at = 1
  while 2 * at <= count do
    local child = 2 * at
    if child < count and visits[child + 1].distance < visits[child].distance then child = child + 1 end
    if distance <= visits[child].distance then break end
    place(at, visits[child].town, visits[child].distance)
    at = child
  end
  place(at, town, distance)
  return nearest, least
end

local function add_road(from, to, length)
  local town = towns[from]
  local road = town.roads[town.road_count]
  road.to, road.length, town.road_count = to, length, town.road_count + 1
end

local function connect(a, b)
  local length = 1 + random(100)
  add_road(a, b, length)
  add_road(b, a, length)
end

local function total_distance(start)
  for i = 0, TOWNS - 1 do towns[i].distance = UNREACHED end
  towns[start].distance = 0
  add(start, 0)
  local total = 0
  while count > 0 do
    local town, so_far = take()
    if so_far <= towns[town].distance then
      total = total + so_far
      for i = 0, towns[town].road_count - 1 do
        local to, distance = towns[town].roads[i].to, so_far + towns[town].roads[i].length
        if distance < towns[to].distance then
          towns[to].distance = distance
          add(to, distance)
        end
      end
    end
  end
  return total
end

for i = 0, TOWNS - 1 do
  if i % WIDTH > 0 then connect(i, i - 1) end
  if i >= WIDTH then connect(i, i - WIDTH) end
end
for _ = 1, SEARCHES do print(total_distance(random(TOWNS))) end
