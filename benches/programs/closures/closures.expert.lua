local new_table = require("table.new")

local ROUNDS = 90000
local LENGTH = 200

local function map(items, f)
  local result = new_table(#items, 0)
  for i = 1, #items do result[i] = f(items[i]) end
  return result
end

local function filter(items, accepts)
  local result, count = new_table(#items, 0), 0
  for i = 1, #items do
    local item = items[i]
    if accepts(item) then
      count = count + 1
      result[count] = item
    end
  end
  return result
end

local function fold(items, so_far, f)
  for i = 1, #items do so_far = f(so_far, items[i]) end
  return so_far
end

local function adder(amount)
  return function(n) return n + amount end
end

local function scaler(factor)
  return function(n) return n * factor % 10007 end
end

local function compose(first, second)
  return function(n) return second(first(n)) end
end

local function accumulator()
  local total = 0
  return function(n)
    total = total + n
    return total
  end
end

local numbers = {}
for i = 1, LENGTH do numbers[i] = i end
local checksum = 0
for round = 0, ROUNDS - 1 do
  local scramble = compose(adder(round % 1000), scaler(round % 89 + 2))
  local divisor = round % 3 + 2
  local kept = filter(map(numbers, scramble), function(n) return n % divisor ~= 0 end)
  local running = map(kept, accumulator())
  checksum = checksum + fold(running, 0, function(total, n) return total + n end) % 1000003
end
print(checksum)
