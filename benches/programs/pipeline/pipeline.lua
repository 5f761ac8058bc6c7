local abs = math.abs

local PIPELINES = 300
local NUMBERS = 100000

local function mapping(change, pass_on)
  return function(n) pass_on(change(n)) end
end

local function keeping(accepts, pass_on)
  return function(n)
    if accepts(n) then pass_on(n) end
  end
end

local function differences(pass_on)
  local previous = 0
  return function(n)
    pass_on(abs(n - previous))
    previous = n
  end
end

local function run(offset)
  local total = 0
  local sink = function(n) total = total + n end
  sink = mapping(function(n) return n % 1000 end, sink)
  sink = differences(sink)
  sink = keeping(function(n) return n % 8 ~= 0 end, sink)
  sink = mapping(function(n) return n * 3 + offset end, sink)
  for n = 0, NUMBERS - 1 do sink(n) end
  return total
end

local total = 0
for offset = 0, PIPELINES - 1 do total = total + run(offset) end
print(total)
