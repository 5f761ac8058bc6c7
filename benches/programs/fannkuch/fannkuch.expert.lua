local ffi = require("ffi")

local LARGEST = 10

local Ints = ffi.typeof("int32_t[?]")

local function count_flips(order, pile, size)
  for i = 1, size do pile[i] = order[i] end
  local flips = 0
  while pile[1] ~= 1 do
    local low, high = 1, pile[1]
    while low < high do
      pile[low], pile[high] = pile[high], pile[low]
      low, high = low + 1, high - 1
    end
    flips = flips + 1
  end
  return flips
end

local function survey(size)
  local order, pile, swaps = Ints(size + 1), Ints(size + 1), Ints(size + 1)
  for i = 1, size do order[i], pile[i], swaps[i] = i, 0, 1 end
  local most, total, level = 0, 0, 2
  while level <= size do
    if swaps[level] < level then
      local other = level % 2 == 0 and swaps[level] or 1
      order[other], order[level] = order[level], order[other]
      swaps[level] = swaps[level] + 1
      level = 2

      local flips = count_flips(order, pile, size)
      if flips > most then most = flips end
      total = total + flips
    else
      swaps[level] = 1
      level = level + 1
    end
  end
  print(size .. " " .. most .. " " .. total)
end

for size = 7, LARGEST do survey(size) end
