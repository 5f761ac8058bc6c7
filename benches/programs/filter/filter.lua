local max, min = math.max, math.min

local SAMPLES = 4000
local TAPS = 32
local FILTERS = 8000

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local function zeros(count)
  local items = {}
  for i = 0, count - 1 do items[i] = 0.0 end
  return items
end

local function convolve(output, signal, taps)
  for i = 0, SAMPLES - 1 do output[i] = 0.0 end
  for delay = 0, TAPS - 1 do
    local weight = taps[delay]
    for i = 0, SAMPLES - 1 do output[i] = output[i] + weight * signal[i + delay] end
  end
  for i = 0, SAMPLES - 1 do output[i] = max(-1.0, min(1.0, output[i])) end
end

local signal, taps, output = zeros(SAMPLES + TAPS), zeros(TAPS), zeros(SAMPLES)
for i = 0, SAMPLES + TAPS - 1 do signal[i] = random(2001) / 1000 - 1.0 end
local total = 0.0
for filter = 0, FILTERS - 1 do
  for delay = 0, TAPS - 1 do taps[delay] = random(1000) / 2000 end
  convolve(output, signal, taps)
  total = total + output[filter % SAMPLES]
end
print(string.format("%.6f", total))
