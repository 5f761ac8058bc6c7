local new_table = require("table.new")
local max = math.max

local ITEMS = 50
local CAPACITY = 6000
local PUZZLES = 11

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local Puzzle = {}
Puzzle.__index = Puzzle

function Puzzle:best(first, room)
  local item = self.items[first]
  if not item then return 0 end
  local key = room * 1000 + first
  local value = self.known[key]
  if value then return value end
  value = self:best(first + 1, room)
  if item.weight <= room then value = max(value, item.value + self:best(first + 1, room - item.weight)) end
  self.known[key] = value
  self.states = self.states + 1
  return value
end

for _ = 1, PUZZLES do
  local puzzle = setmetatable({ items = {}, known = new_table(0, ITEMS * CAPACITY / 2), states = 0 }, Puzzle)
  for i = 1, ITEMS do
    local weight = 50 + random(500)
    puzzle.items[i] = { weight = weight, value = 1 + random(1000) }
  end
  local value = puzzle:best(1, CAPACITY)
  print(value .. " from " .. puzzle.states .. " states")
end
