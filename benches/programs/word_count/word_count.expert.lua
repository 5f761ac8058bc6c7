local new_table = require("table.new")

local VOCABULARY = 5000
local TEXT_LENGTH = 100000
local TEXTS = 11
local SYLLABLES = { "ka", "lo", "mi", "ren", "tu", "sha", "vo", "ne", "dri", "pa", "quo", "zel" }

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local function random_word()
  local word = ""
  for _ = 1, 2 + random(3) do word = word .. SYLLABLES[1 + random(#SYLLABLES)] end
  return word
end

local function report(counts)
  local distinct, commonest, most = 0, "", 0
  for key, count in pairs(counts) do
    distinct = distinct + 1
    if count > most or (count == most and key < commonest) then commonest, most = key, count end
  end
  return distinct .. " " .. commonest .. " " .. most
end

local vocabulary = {}
for i = 1, VOCABULARY do vocabulary[i] = random_word() end

local stock = {}
for rank, word in ipairs(vocabulary) do
  for _ = 1, math.floor(VOCABULARY / rank) do stock[#stock + 1] = word end
end
local stock_size = #stock

for _ = 1, TEXTS do
  local words, word_pairs, previous = new_table(0, VOCABULARY), new_table(0, TEXT_LENGTH / 2), ""
  for _ = 1, TEXT_LENGTH do
    local word = stock[1 + random(stock_size)]
    words[word] = (words[word] or 0) + 1
    local pair = previous .. " " .. word
    word_pairs[pair] = (word_pairs[pair] or 0) + 1
    previous = word
  end
  print(report(words) .. ", " .. report(word_pairs))
end
