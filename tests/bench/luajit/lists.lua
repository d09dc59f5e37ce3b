-- workloads/lists.wren, for LuaJIT.

local support = require("support")
local slice = support.slice

local function primesBelow(limit)
  local isComposite, primes = {}, {}
  for n = 1, limit do isComposite[n] = false end
  for n = 2, limit - 1 do
    if not isComposite[n] then
      primes[#primes + 1] = n
      for multiple = n * n, limit - 1, n do isComposite[multiple] = true end
    end
  end
  return primes
end

local function mergeSort(list)
  if #list < 2 then return list end
  local middle = math.floor(#list / 2)
  local left, right = mergeSort(slice(list, 1, middle)), mergeSort(slice(list, middle + 1, #list))
  local merged, i, j = {}, 1, 1
  for at = 1, #list do
    if not right[j] or (left[i] and left[i] <= right[j]) then
      merged[at], i = left[i], i + 1
    else
      merged[at], j = right[j], j + 1
    end
  end
  return merged
end

local function checksum(list)
  local sum = 0
  for _, element in ipairs(list) do sum = (sum * 31 + element) % 1000003 end
  return sum
end

local function sorted(list, precedes)
  local copy = slice(list, 1, #list)
  table.sort(copy, precedes)
  return copy
end

local primes = primesBelow(1000000)
print(#primes .. " " .. primes[#primes])

local random = support.Random.new(7)
local numbers = {}
for i = 1, 30000 do numbers[i] = math.floor(random:float(0, 1000000)) end

print(checksum(sorted(numbers)))
print(checksum(sorted(numbers, function(a, b) return a > b end)))
print(checksum(mergeSort(numbers)))
