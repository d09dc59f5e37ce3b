-- What the ports need and Lua lacks: classes, functions over lists, and the generator of Wren's `random` module.

local band, bxor, lshift, rshift = bit.band, bit.bxor, bit.lshift, bit.rshift

local support = {}

-- Methods are copied down, so that a call is one lookup. Define a parent's methods before its children.
function support.class(parent)
  local class = {}
  for name, method in pairs(parent or {}) do class[name] = method end
  class.__index = class
  return class
end

function support.map(list, transform)
  local mapped = {}
  for i = 1, #list do mapped[i] = transform(list[i]) end
  return mapped
end

function support.filter(list, test)
  local kept, count = {}, 0
  for i = 1, #list do
    if test(list[i]) then
      count = count + 1
      kept[count] = list[i]
    end
  end
  return kept
end

function support.reduce(list, result, combine)
  for i = 1, #list do result = combine(result, list[i]) end
  return result
end

function support.slice(list, first, last)
  local part = {}
  for i = first, math.min(last, #list) do part[i - first + 1] = list[i] end
  return part
end

function support.count(map)
  local entries = 0
  for _ in pairs(map) do entries = entries + 1 end
  return entries
end

-- WELL512a, seeded as by musl's `rand`.
local Random = support.class()
support.Random = Random

function Random.new(seed)
  local words, state = {}, seed - 1ULL
  for i = 0, 15 do
    state = state * 6364136223846793005ULL + 1
    words[i] = tonumber(rshift(state, 33))
  end
  return setmetatable({ words = words, index = 0 }, Random)
end

function Random:next()
  local words, index = self.words, self.index
  local first, second, third = words[index], words[band(index + 13, 15)], words[band(index + 9, 15)]
  local left = bxor(first, lshift(first, 16), second, lshift(second, 15))
  local right = bxor(third, rshift(third, 11))
  local mixed = bxor(left, right)
  words[index] = mixed
  index = band(index + 15, 15)
  local last = words[index]
  last = bxor(last, lshift(last, 2), left, lshift(left, 18), lshift(right, 28))
  words[index] = bxor(last, mixed, band(lshift(mixed, 5), 0xda442d24))
  self.index = index
  return words[index] % 2 ^ 32
end

function Random:float(from, to)
  return (self:next() * 2 ^ 21 + band(self:next(), 0x1fffff)) / 2 ^ 53 * (to - from) + from
end

return support
