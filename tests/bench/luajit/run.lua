-- run.lua PORT RUNS: runs a port several times. Prints a line a run: milliseconds, then each output line, between tabs.

local port, runs = ...
local source = assert(io.open(port)):read("*a")
require("support")

for _ = 1, tonumber(runs) do
  local lines = {}
  function print(value) table.insert(lines, tostring(value)) end
  jit.flush()
  collectgarbage()
  -- Lua has only processor time, which is elapsed time for one thread on a quiet machine.
  local start = os.clock()
  assert(loadstring(source, port))()
  io.write((os.clock() - start) * 1000, "\t", table.concat(lines, "\t"), "\n")
end
