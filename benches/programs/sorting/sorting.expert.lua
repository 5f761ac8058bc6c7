local ffi = require("ffi")
local rshift = bit.rshift

local COUNT = 200000
local ROUNDS = 6

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local function random_list(count)
  local items = ffi.new("int32_t[?]", count + 1)
  for i = 1, count do items[i] = random(1000000) end
  return items
end

local function quicksort(items, low, high)
  if low >= high then return end
  local pivot = items[rshift(low + high, 1)]
  local left, right = low, high
  while left <= right do
    while items[left] < pivot do left = left + 1 end
    while items[right] > pivot do right = right - 1 end
    if left <= right then
      items[left], items[right] = items[right], items[left]
      left, right = left + 1, right - 1
    end
  end
  quicksort(items, low, right)
  quicksort(items, left, high)
end

local function merge_sort(items, spare, low, high)
  if low >= high then return end
  local middle = rshift(low + high, 1)
  merge_sort(items, spare, low, middle)
  merge_sort(items, spare, middle + 1, high)
  for i = low, high do spare[i] = items[i] end
  local left, right = low, middle + 1
  for i = low, high do
    if right > high or (left <= middle and spare[left] <= spare[right]) then
      items[i] = spare[left]
      left = left + 1
    else
      items[i] = spare[right]
      right = right + 1
    end
  end
end

local function checksum(items)
  local total = 0
  for i = 1, COUNT do total = total + items[i] * ((i - 1) % 100) end
  return total
end

local spare = ffi.new("int32_t[?]", COUNT + 1)
for _ = 1, ROUNDS do
  local first = random_list(COUNT)
  local second = random_list(COUNT)
  quicksort(first, 1, COUNT)
  merge_sort(second, spare, 1, COUNT)
  print(checksum(first) - checksum(second))
end
