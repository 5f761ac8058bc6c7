local ffi = require("ffi")

local ROUNDS = 160
local STRIDE = 10000

local function count_primes(is_prime, limit)
  ffi.fill(is_prime + 2, limit - 1, 1)
  local n = 2
  while n * n <= limit do
    if is_prime[n] == 1 then
      for multiple = n * n, limit, n do is_prime[multiple] = 0 end
    end
    n = n + 1
  end
  local count = 0
  for candidate = 2, limit do count = count + is_prime[candidate] end
  return count
end

local flags = ffi.new("uint8_t[?]", ROUNDS * STRIDE + 1)
local total = 0
for round = 1, ROUNDS do total = total + count_primes(flags, round * STRIDE) end
print(total)
