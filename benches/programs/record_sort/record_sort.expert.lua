local new_table = require("table.new")

local ORDERS = 50000
local ROUNDS = 25

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local function precedes(a, b)
  if a.day ~= b.day then return a.day < b.day end
  return a.price < b.price
end

local function slice(items, first, last)
  local part = new_table(last - first + 1, 0)
  for i = first, last do part[i - first + 1] = items[i] end
  return part
end

local function sorted(orders)
  local count = #orders
  if count < 2 then return orders end
  local middle = math.floor(count / 2)
  local left, right = sorted(slice(orders, 1, middle)), sorted(slice(orders, middle + 1, count))
  local merged, i, j = new_table(count, 0), 1, 1
  for at = 1, count do
    if i > middle or (j <= count - middle and precedes(right[j], left[i])) then
      merged[at], j = right[j], j + 1
    else
      merged[at], i = left[i], i + 1
    end
  end
  return merged
end

local checksum = 0
for _ = 1, ROUNDS do
  local orders = new_table(ORDERS, 0)
  for id = 1, ORDERS do orders[id] = { day = random(365), price = random(10000), id = id - 1 } end
  for rank, order in ipairs(sorted(orders)) do checksum = checksum + order.id * ((rank - 1) % 100) end
end
print(checksum)
