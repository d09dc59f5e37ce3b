-- workloads/numeric.wren, for LuaJIT.

local function collatzSteps(n)
  local steps = 0
  while n ~= 1 do
    n = n % 2 == 0 and n / 2 or 3 * n + 1
    steps = steps + 1
  end
  return steps
end

local function gcd(a, b)
  while b ~= 0 do a, b = b, a % b end
  return a
end

local function xorshift(state, rounds)
  for _ = 1, rounds do
    state = bit.bxor(state, bit.lshift(state, 13))
    state = bit.bxor(state, bit.rshift(state, 17))
    state = bit.bxor(state, bit.lshift(state, 5))
  end
  return state % 2 ^ 32
end

local longest = 0
for n = 1, 15000 do longest = math.max(longest, collatzSteps(n)) end
print(longest)

local coprime = 0
for a = 1, 400 do
  for b = 1, 400 do
    if gcd(a, b) == 1 then coprime = coprime + 1 end
  end
end
print(coprime)

print(xorshift(2463534242, 800000))

local sum = 0
for i = 0, 1500000 - 1 do sum = sum + i * 3 - math.floor(i / 4) end
print(sum)
