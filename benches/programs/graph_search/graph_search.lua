local floor = math.floor

local WIDTH = 400
local SEARCHES = 3
local UNREACHED = 1000000000

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local Queue = {}
Queue.__index = Queue

function Queue.new()
  return setmetatable({ visits = {}, count = 0 }, Queue)
end

function Queue:add(visit)
  local visits, at = self.visits, self.count + 1
  self.count = at
  while at > 1 do
    local parent = floor(at / 2)
    if visits[parent].distance <= visit.distance then break end
    visits[at] = visits[parent]
    at = parent
  end
  visits[at] = visit
end

function Queue:take()
  local visits, count = self.visits, self.count - 1
  local nearest, last = visits[1], visits[count + 1]
  visits[count + 1] = nil
  self.count = count
  if count == 0 then return nearest end
  local at = 1
  while 2 * at <= count do
    local child = 2 * at
    if child < count and visits[child + 1].distance < visits[child].distance then child = child + 1 end
    if last.distance <= visits[child].distance then break end
    visits[at] = visits[child]
    at = child
  end
  visits[at] = last
  return nearest
end

local function connect(a, b)
  local length = 1 + random(100)
  a.roads[#a.roads + 1] = { to = b, length = length }
  b.roads[#b.roads + 1] = { to = a, length = length }
end

local function road_map()
  local towns = {}
  for i = 1, WIDTH * WIDTH do
    local town = { roads = {}, distance = 0 }
    towns[i] = town
    if (i - 1) % WIDTH > 0 then connect(town, towns[i - 1]) end
    if i > WIDTH then connect(town, towns[i - WIDTH]) end
  end
  return towns
end

local function total_distance(towns, start)
  for i = 1, #towns do towns[i].distance = UNREACHED end
  start.distance = 0
  local queue = Queue.new()
  queue:add({ town = start, distance = 0 })
  local total = 0
  while queue.count > 0 do
    local visit = queue:take()
    if visit.distance <= visit.town.distance then
      total = total + visit.distance
      local roads = visit.town.roads
      for i = 1, #roads do
        local road = roads[i]
        local distance = visit.distance + road.length
        if distance < road.to.distance then
          road.to.distance = distance
          queue:add({ town = road.to, distance = distance })
        end
      end
    end
  end
  return total
end

local towns = road_map()
for _ = 1, SEARCHES do print(total_distance(towns, towns[1 + random(#towns)])) end
