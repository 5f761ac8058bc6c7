local ffi = require("ffi")
local abs, floor, min = math.abs, math.floor, math.min

local SAMPLES = 4096
local TRACKS = 8
local MIXES = 30000
local LIMIT = 32767

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local tracks, mix = {}, ffi.new("float[?]", SAMPLES)

-- The product has at most 24 bits, so only the sum is rounded.
local function add_track(track, gain)
  for i = 0, SAMPLES - 1 do mix[i] = mix[i] + gain * track[i] end
end

local function loudness()
  local total = 0
  for i = 0, SAMPLES - 1 do total = total + min(floor(abs(mix[i])), LIMIT) end
  return total
end

for track = 1, TRACKS do
  tracks[track] = ffi.new("int32_t[?]", SAMPLES)
  for i = 0, SAMPLES - 1 do tracks[track][i] = random(2 * LIMIT) - LIMIT end
end
local total = 0
for _ = 1, MIXES do
  ffi.fill(mix, 4 * SAMPLES)
  for track = 1, TRACKS do add_track(tracks[track], random(256) / 256) end
  total = total + loudness()
end
print(total)
