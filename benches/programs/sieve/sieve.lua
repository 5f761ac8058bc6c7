local ROUNDS = 160
local STRIDE = 10000

local function count_primes(is_prime, limit)
  for i = 2, limit do is_prime[i] = true end
  local n = 2
  while n * n <= limit do
    if is_prime[n] then
      for multiple = n * n, limit, n do is_prime[multiple] = false end
    end
    n = n + 1
  end
  local count = 0
  for candidate = 2, limit do
    if is_prime[candidate] then count = count + 1 end
  end
  return count
end

local flags = {}
for i = 1, ROUNDS * STRIDE do flags[i] = false end
local total = 0
for round = 1, ROUNDS do total = total + count_primes(flags, round * STRIDE) end
print(total)
