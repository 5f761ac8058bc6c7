local ffi = require("ffi")
local floor = math.floor

local PUZZLES = 30
local ERASURES = 75

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local board = ffi.new("uint8_t[81]")

local function fits(row, column, digit)
  for i = 0, 8 do
    if board[row * 9 + i] == digit or board[i * 9 + column] == digit then return false end
  end
  local corner = (row - row % 3) * 9 + column - column % 3
  for at = corner, corner + 18, 9 do
    if board[at] == digit or board[at + 1] == digit or board[at + 2] == digit then return false end
  end
  return true
end

local function solutions(cell)
  while cell < 81 and board[cell] ~= 0 do cell = cell + 1 end
  if cell == 81 then return 1 end
  local count = 0
  for digit = 1, 9 do
    if fits(floor(cell / 9), cell % 9, digit) then
      board[cell] = digit
      count = count + solutions(cell + 1)
      board[cell] = 0
    end
  end
  return count
end

local total = 0
for puzzle = 0, PUZZLES - 1 do
  for cell = 0, 80 do board[cell] = (floor(cell / 9) * 3 + floor(cell / 27) + cell + puzzle) % 9 + 1 end
  for _ = 1, ERASURES do board[random(81)] = 0 end
  total = total + solutions(0)
end
print(total)
