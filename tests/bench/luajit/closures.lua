-- workloads/closures.wren, for LuaJIT. Functions over lists stand for the lazy sequences.

local support = require("support")
local map, filter, reduce, slice = support.map, support.filter, support.reduce, support.slice

local function makeCounter(step)
  local count = 0
  return function()
    count = count + step
    return count
  end
end

local total = 0
for i = 1, 100000 do
  local counter = makeCounter(i % 5)
  counter()
  counter()
  total = total + counter()
end
print(total)

local numbers = {}
for n = 1, 1000 do numbers[n] = n end

local function compose(first, second)
  return function(x) return second(first(x)) end
end
local function adder(n)
  return function(x) return x + n end
end
local pipeline = reduce(map(slice(numbers, 2, 10), adder), adder(1), compose)
local piped = 0
for _ = 1, 50000 do piped = pipeline(piped) end
print(piped)

local function any(list, test)
  for i = 1, #list do
    if test(list[i]) then return true end
  end
  return false
end

local function each(list, action)
  for i = 1, #list do action(list[i]) end
end

local sum, matches = 0, 0
for divisor = 2, 400 do
  local squares = map(filter(numbers, function(n) return n % divisor ~= 0 end), function(n) return n * n end)
  sum = sum + reduce(slice(squares, 11, 910), 0, function(a, b) return a + b end)
  matches = matches + reduce(numbers, 0, function(count, n) return n > divisor * 2 and count + 1 or count end)
  local arePositive = not any(numbers, function(n) return n <= 0 end)
  if arePositive and any(numbers, function(n) return n == divisor * 5 end) then matches = matches + 1 end
  each(map(numbers, function(n) return n + divisor end), function(n) sum = sum - n end)
end
print(sum)
print(matches)
