local JOINTS = 24
local POSES = 300000

local function set_joint(joint, axis, t)
  for i = 0, 15 do joint[i] = 0.0 end
  for i = 0, 3 do joint[i * 5] = 1.0 end
  local other = (axis + 1) % 3
  local cosine, sine = (1.0 - t * t) / (1.0 + t * t), 2.0 * t / (1.0 + t * t)
  joint[axis * 5], joint[other * 5] = cosine, cosine
  joint[axis * 4 + other], joint[other * 4 + axis] = -sine, sine
  joint[axis * 4 + 3] = 1.0
end

local function multiply(product, a, b)
  for row = 0, 3 do
    for column = 0, 3 do
      local total = 0.0
      for k = 0, 3 do total = total + a[row * 4 + k] * b[k * 4 + column] end
      product[row * 4 + column] = total
    end
  end
end

local joints = {}
for i = 0, JOINTS - 1 do
  joints[i] = {}
  set_joint(joints[i], i % 3, i / 50)
end
local hand, spare, reach = {}, {}, 0.0
for pose = 0, POSES - 1 do
  set_joint(hand, pose % 3, pose / POSES)
  for i = 0, JOINTS - 1 do
    multiply(spare, hand, joints[i])
    hand, spare = spare, hand
  end
  reach = reach + (hand[3] + hand[7] + hand[11])
end
print(string.format("%.6f", reach))
