local ffi = require("ffi")

local FRAMES = 20000
local PASSES = 360

local START, ESCAPE, STOP = 126, 125, 127
local IDLE, ADDRESS, LENGTH, PAYLOAD, ESCAPED, CHECKSUM, TRAILER, SKIPPING = 0, 1, 2, 3, 4, 5, 6, 7

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local function transmit()
  local line = {}
  for _ = 1, FRAMES do
    local length = 1 + random(12)
    line[#line + 1] = START
    line[#line + 1] = random(16)
    line[#line + 1] = length
    local sum = 0
    for _ = 1, length do
      local byte = random(140)
      sum = sum + byte
      if byte >= ESCAPE then
        line[#line + 1] = ESCAPE
        byte = byte - 64
      end
      line[#line + 1] = byte
    end
    line[#line + 1] = sum % 100
    line[#line + 1] = STOP
  end
  for _ = 1, FRAMES / 4 do
    local at = 1 + random(#line)
    line[at] = random(128)
  end
  return ffi.new("uint8_t[?]", #line, line), #line
end

local function decode(receiver, line, length, own_address)
  local state, remaining, sum = IDLE, 0, 0
  for i = 0, length - 1 do
    local byte = line[i]
    if state == IDLE then
      if byte == START then state = ADDRESS end
    elseif state == ADDRESS then
      state = byte == own_address and SKIPPING or LENGTH
    elseif state == LENGTH then
      remaining, sum = byte, 0
      state = (byte == 0 or byte > 12) and SKIPPING or PAYLOAD
    elseif state == PAYLOAD then
      if byte == ESCAPE then
        state = ESCAPED
      elseif byte == START then
        receiver.rejected = receiver.rejected + 1
        state = ADDRESS
      else
        sum, remaining = sum + byte, remaining - 1
        if remaining == 0 then state = CHECKSUM end
      end
    elseif state == ESCAPED then
      sum, remaining = sum + byte + 64, remaining - 1
      state = remaining == 0 and CHECKSUM or PAYLOAD
    elseif state == CHECKSUM then
      if byte == sum % 100 then
        state = TRAILER
      else
        receiver.rejected = receiver.rejected + 1
        state = IDLE
      end
    elseif state == TRAILER then
      if byte == STOP then
        receiver.accepted = receiver.accepted + 1
        receiver.total = receiver.total + sum
      else
        receiver.rejected = receiver.rejected + 1
      end
      state = IDLE
    elseif byte == STOP then
      receiver.ignored = receiver.ignored + 1
      state = IDLE
    end
  end
end

local line, length = transmit()
local receiver = { accepted = 0, rejected = 0, ignored = 0, total = 0 }
for pass = 0, PASSES - 1 do decode(receiver, line, length, pass % 16) end
print(receiver.accepted)
print(receiver.rejected)
print(receiver.ignored)
print(receiver.total)
