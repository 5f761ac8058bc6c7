local ffi = require("ffi")

local JOINTS = 24
local POSES = 300000

local Matrix = ffi.typeof("double[16]")

local function set_joint(joint, axis, t)
  for i = 0, 15 do joint[i] = 0.0 end
  for i = 0, 3 do joint[i * 5] = 1.0 end
  local other = (axis + 1) % 3
  local cosine, sine = (1.0 - t * t) / (1.0 + t * t), 2.0 * t / (1.0 + t * t)
  joint[axis * 5], joint[other * 5] = cosine, cosine
  joint[axis * 4 + other], joint[other * 4 + axis] = -sine, sine
  joint[axis * 4 + 3] = 1.0
end

-- The inner loops are written out, since LuaJIT traces short nested loops badly.
local function multiply(product, a, b)
  for row = 0, 12, 4 do
    local x, y, z, w = a[row], a[row + 1], a[row + 2], a[row + 3]
    product[row] = x * b[0] + y * b[4] + z * b[8] + w * b[12]
    product[row + 1] = x * b[1] + y * b[5] + z * b[9] + w * b[13]
    product[row + 2] = x * b[2] + y * b[6] + z * b[10] + w * b[14]
    product[row + 3] = x * b[3] + y * b[7] + z * b[11] + w * b[15]
  end
end

local joints = {}
for i = 0, JOINTS - 1 do
  joints[i] = Matrix()
  set_joint(joints[i], i % 3, i / 50)
end
local hand, spare, reach = Matrix(), Matrix(), 0.0
for pose = 0, POSES - 1 do
  set_joint(hand, pose % 3, pose / POSES)
  for i = 0, JOINTS - 1 do
    multiply(spare, hand, joints[i])
    hand, spare = spare, hand
  end
  reach = reach + (hand[3] + hand[7] + hand[11])
end
print(string.format("%.6f", reach))
