-- workloads/fibers.wren, for LuaJIT. Coroutines stand for fibers, and `pcall` for `try()`.

local support = require("support")

local naturals = coroutine.wrap(function()
  for n = 1, math.huge do coroutine.yield(n) end
end)

local function runningSum(source)
  return coroutine.wrap(function()
    local sum = 0
    while true do
      sum = bit.band(sum + source(), 65535)
      coroutine.yield(sum)
    end
  end)
end

local pipeline = naturals
for _ = 1, 4 do pipeline = runningSum(pipeline) end
local last
for _ = 1, 300000 do last = pipeline() end
print(last)

local Worker = support.class()

function Worker.new(jobs)
  local worker = setmetatable({ done = 0 }, Worker)
  worker.fiber = coroutine.create(function()
    for job = 1, jobs do worker:work(job) end
  end)
  return worker
end

function Worker:work(job)
  self.done = self.done + job
  coroutine.yield()
end

local workers = {}
for i = 1, 500 do workers[i] = Worker.new(2000 + i) end
local busy = true
while busy do
  busy = false
  for _, worker in ipairs(workers) do
    if coroutine.status(worker.fiber) ~= "dead" then
      coroutine.resume(worker.fiber)
      busy = true
    end
  end
end
print(support.reduce(workers, 0, function(sum, worker) return sum + worker.done end))

local failures = 0
for i = 1, 200000 do
  local succeeded = pcall(function()
    if bit.band(i, 3) == 0 then error("unlucky", 0) end
  end)
  if not succeeded then failures = failures + 1 end
end
print(failures)
