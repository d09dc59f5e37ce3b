-- workloads/number_maps.wren, in Lua, for both wasmoon and LuaJIT.

local function count(map)
  local entries = 0
  for _ in pairs(map) do entries = entries + 1 end
  return entries
end

local squares = {}
for n = 0, 300000 - 1 do squares[n * 7] = n * n end

local hits = 0
for n = 0, 600000 - 1 do
  if squares[n * 3] then hits = hits + 1 end
end
print(hits)

local sum = 0
for key, value in pairs(squares) do sum = sum + key + value % 251 end
print(sum)

for n = 0, 290000 - 1 do squares[n * 7] = nil end
print(count(squares))

local histogram = {}
for n = 0, 500000 - 1 do
  local bucket = n * 7919 % 1024
  histogram[bucket] = (histogram[bucket] or 0) + 1
end
print(count(histogram) .. " " .. histogram[512])

local known = {}
local function across(width, height)
  if width == 0 or height == 0 then return 1 end
  local key = width * 1000 + height
  local ways = known[key]
  if ways == nil then
    ways = (across(width - 1, height) + across(width, height - 1)) % 1000003
    known[key] = ways
  end
  return ways
end

print(across(300, 300))
