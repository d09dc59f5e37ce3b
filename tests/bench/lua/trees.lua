-- workloads/trees.wren, in Lua, for both wasmoon and LuaJIT.

local Tree = {}
Tree.__index = Tree

function Tree.new(depth)
  if depth == 0 then return setmetatable({}, Tree) end
  return setmetatable({ left = Tree.new(depth - 1), right = Tree.new(depth - 1) }, Tree)
end

function Tree:count()
  if self.left == nil then return 1 end
  return 1 + self.left:count() + self.right:count()
end

local maxDepth = 14
print(Tree.new(maxDepth + 1):count())

local longLived = Tree.new(maxDepth)
local nodes = 0
for depth = 4, maxDepth, 2 do
  for _ = 1, 2 ^ (maxDepth - depth + 4) do
    nodes = nodes + Tree.new(depth):count()
  end
end
print(nodes)
print(longLived:count())
