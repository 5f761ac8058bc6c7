local buffer = require("string.buffer")
local byte, sub = string.byte, string.sub

local LINES = 2000
local LEDGERS = 280
local GOODS = { "rope", "salt & pepper", "lamp oil", "nails <small>", "canvas", "tar", "dried figs" }
local ZERO, NINE, A, Z = byte("09az", 1, 4)

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local ledger = buffer.new()

local function write_ledger()
  for line = 1, LINES do
    local goods = GOODS[1 + random(#GOODS)]
    ledger:putf("%d: %s = %d;\n", line, goods, random(100000))
  end
  return ledger:get()
end

local ENTITIES = { ["<"] = "&lt;", [">"] = "&gt;", ["&"] = "&amp;" }

local function escape(text) return (text:gsub("[<>&]", ENTITIES)) end

local function is_digit(code) return code >= ZERO and code <= NINE end

local function is_letter(code) return code >= A and code <= Z end

local function scan(totals, text)
  local at = 1
  while at <= #text do
    if is_digit(byte(text, at)) then
      local number = 0
      while is_digit(byte(text, at)) do
        number = number * 10 + byte(text, at) - ZERO
        at = at + 1
      end
      totals.numbers = totals.numbers + number
    elseif is_letter(byte(text, at)) then
      local start = at
      while is_letter(byte(text, at)) do at = at + 1 end
      totals.words = totals.words + 1
      if at - start == 4 and sub(text, start, at - 1) == "figs" then totals.figs = totals.figs + 1 end
    else
      at = at + 1
    end
  end
end

local totals = { numbers = 0, words = 0, figs = 0 }
for _ = 1, LEDGERS do scan(totals, escape(write_ledger())) end
print(totals.numbers)
print(totals.words)
print(totals.figs)
