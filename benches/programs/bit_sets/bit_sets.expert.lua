local ffi = require("ffi")
local band, bor, lshift, rshift = bit.band, bit.bor, bit.lshift, bit.rshift

local WORDS = 2048
local WEIGHTS = 200
local PILES = 1500

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local function popcount(word)
  word = word - band(rshift(word, 1), 0x5555555555555555ULL)
  word = band(word, 0x3333333333333333ULL) + band(rshift(word, 2), 0x3333333333333333ULL)
  return tonumber(rshift(band(word + rshift(word, 4), 0x0f0f0f0f0f0f0f0fULL) * 0x0101010101010101ULL, 56))
end

local function add_weight(out, totals, weight)
  local words, bits = rshift(weight, 6), band(weight, 63)
  ffi.copy(out, totals, 8 * words)
  out[words] = bor(totals[words], lshift(totals[0], bits))
  for i = words + 1, WORDS - 1 do
    out[i] = bor(totals[i], lshift(totals[i - words], bits), rshift(totals[i - words - 1], 64 - bits))
  end
end

local totals, spare = ffi.new("uint64_t[?]", WORDS), ffi.new("uint64_t[?]", WORDS)
local count = 0
for _ = 1, PILES do
  ffi.fill(totals, 8 * WORDS)
  totals[0] = 1
  for _ = 1, WEIGHTS / 2 do
    add_weight(spare, totals, 2 * random(600) + 1)
    add_weight(totals, spare, 2 * random(600) + 1)
  end
  for i = 0, WORDS - 1 do count = count + popcount(totals[i]) end
end
print(count)
