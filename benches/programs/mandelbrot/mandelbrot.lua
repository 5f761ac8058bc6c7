local SIZE = 1500
local LIMIT = 200

local function escape_time(real, imaginary)
  local x, y = 0.0, 0.0
  for step = 0, LIMIT - 1 do
    if x * x + y * y > 4.0 then return step end
    x, y = x * x - y * y + real, 2.0 * x * y + imaginary
  end
  return LIMIT
end

local inside, total = 0, 0
for row = 0, SIZE - 1 do
  for column = 0, SIZE - 1 do
    local steps = escape_time(column / SIZE * 2.5 - 2.0, row / SIZE * 2.5 - 1.25)
    if steps == LIMIT then inside = inside + 1 end
    total = total + steps
  end
end
print(inside)
print(total)
