local PRODUCTS = 4000
local SALES = 50000
local PASSES = 200
local REGIONS = { "north", "south", "east", "west", "coast", "highlands", "islands", "capital" }

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local function code_of(number) return "item-" .. number * 7919 end

local prices = {}
for number = 0, PRODUCTS - 1 do prices[code_of(number)] = 1 + random(500) end

local sales = {}
for i = 1, SALES do
  local code = code_of(random(PRODUCTS + math.floor(PRODUCTS / 10)))
  sales[i] = { code = code, region = REGIONS[1 + random(#REGIONS)], amount = 1 + random(9) }
end

local takings, unknown = {}, 0
for _, region in ipairs(REGIONS) do takings[region] = 0 end
for _ = 1, PASSES do
  for i = 1, #sales do
    local sale = sales[i]
    local price = prices[sale.code]
    if price then takings[sale.region] = takings[sale.region] + price * sale.amount
    else unknown = unknown + 1 end
  end
end
for _, region in ipairs(REGIONS) do print(region .. " " .. takings[region]) end
print(unknown)
