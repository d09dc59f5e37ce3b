-- workloads/recursion.wren, in Lua, for both wasmoon and LuaJIT.

local function fib(n)
  if n < 2 then return n end
  return fib(n - 1) + fib(n - 2)
end

local function tak(x, y, z)
  if y >= x then return z end
  return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y))
end

local function ackermann(m, n)
  if m == 0 then return n + 1 end
  if n == 0 then return ackermann(m - 1, 1) end
  return ackermann(m - 1, ackermann(m, n - 1))
end

local function hanoi(disks, from, to, spare)
  if disks == 0 then return 0 end
  return hanoi(disks - 1, from, spare, to) + 1 + hanoi(disks - 1, spare, to, from)
end

print(fib(31))
print(tak(24, 16, 8))
print(ackermann(3, 7))
print(hanoi(19, "left", "right", "middle"))
