-- workloads/ray_tracer.wren, for LuaJIT.

local support = require("support")
local class = support.class

local Vector = class()

function Vector.new(x, y, z) return setmetatable({ x = x, y = y, z = z }, Vector) end
function Vector.__add(a, b) return Vector.new(a.x + b.x, a.y + b.y, a.z + b.z) end
function Vector.__sub(a, b) return Vector.new(a.x - b.x, a.y - b.y, a.z - b.z) end
function Vector.__mul(a, factor) return Vector.new(a.x * factor, a.y * factor, a.z * factor) end
function Vector.__unm(a) return a * -1 end
function Vector.dot(a, b) return a.x * b.x + a.y * b.y + a.z * b.z end
function Vector.cross(a, b) return Vector.new(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x) end
function Vector:length() return math.sqrt(self:dot(self)) end
function Vector:unit() return self * (1 / self:length()) end
function Vector:reflect(normal) return self - normal * (2 * self:dot(normal)) end

local Color = class()

function Color.new(red, green, blue) return setmetatable({ red = red, green = green, blue = blue }, Color) end
function Color.gray(level) return Color.new(level, level, level) end
function Color.__add(a, b) return Color.new(a.red + b.red, a.green + b.green, a.blue + b.blue) end

function Color.__mul(a, b)
  if type(b) == "number" then return Color.new(a.red * b, a.green * b, a.blue * b) end
  return Color.new(a.red * b.red, a.green * b.green, a.blue * b.blue)
end

local function toByte(channel) return math.floor(math.sqrt(math.min(math.max(channel, 0), 1)) * 255 + 0.5) end
function Color:packed() return toByte(self.red) * 65536 + toByte(self.green) * 256 + toByte(self.blue) end

local black, epsilon, maxBounces = Color.gray(0), 0.0001, 3

local Ray = class()

function Ray.new(origin, direction) return setmetatable({ origin = origin, direction = direction }, Ray) end
function Ray:at(distance) return self.origin + self.direction * distance end

local Material = class()

function Material.new(color, shininess, reflectivity)
  return setmetatable({ color = color, shininess = shininess, reflectivity = reflectivity }, Material)
end

function Material:colorAt() return self.color end

local Checkered = class(Material)

function Checkered.new(light, dark)
  local material = setmetatable(Material.new(light, 8, 0.2), Checkered)
  material.dark = dark
  return material
end

function Checkered:colorAt(point)
  return (math.floor(point.x) + math.floor(point.z)) % 2 == 0 and Material.colorAt(self) or self.dark
end

local Shape = class()

function Shape:hitAt(distance) return distance > epsilon and { shape = self, distance = distance } end
function Shape:normalAt() return self.normal end

local Sphere = class(Shape)

function Sphere.new(center, radius, material)
  return setmetatable({ center = center, radius = radius, material = material }, Sphere)
end

function Sphere:normalAt(point) return (point - self.center):unit() end

function Sphere:intersect(ray)
  local toCenter = self.center - ray.origin
  local along = toCenter:dot(ray.direction)
  local discriminant = self.radius * self.radius - toCenter:dot(toCenter) + along * along
  if discriminant < 0 then return false end
  return self:hitAt(along - math.sqrt(discriminant))
end

local Plane = class(Shape)

function Plane.new(normal, offset, material)
  return setmetatable({ normal = normal, offset = offset, material = material }, Plane)
end

function Plane:intersect(ray)
  local approach = self.normal:dot(ray.direction)
  if math.abs(approach) < epsilon then return false end
  return self:hitAt((self.offset - self.normal:dot(ray.origin)) / approach)
end

local Triangle = class(Shape)

function Triangle.new(a, b, c, material)
  local first, second = b - a, c - a
  local normal = first:cross(second):unit()
  return setmetatable({ corner = a, first = first, second = second, normal = normal, material = material }, Triangle)
end

function Triangle:intersect(ray)
  local across = ray.direction:cross(self.second)
  local determinant = self.first:dot(across)
  if math.abs(determinant) < epsilon then return false end

  local offset = ray.origin - self.corner
  local u = offset:dot(across) / determinant
  if u < 0 or u > 1 then return false end

  local up = offset:cross(self.first)
  local v = ray.direction:dot(up) / determinant
  if v < 0 or u + v > 1 then return false end
  return self:hitAt(self.second:dot(up) / determinant)
end

local Camera = class()

function Camera.new(position, target)
  local forward = (target - position):unit()
  local right = Vector.new(0, 1, 0):cross(forward):unit()
  return setmetatable({ position = position, forward = forward, right = right, up = forward:cross(right) }, Camera)
end

function Camera:rayThrough(x, y) return Ray.new(self.position, (self.forward + self.right * x + self.up * y):unit()) end

local Scene = class()

function Scene.new(shapes, lights) return setmetatable({ shapes = shapes, lights = lights, rays = 0 }, Scene) end
function Scene:sky(ray) return Color.new(0.3, 0.45, 0.7) * (1 - math.max(ray.direction.y, 0)) end

function Scene:nearestHit(ray)
  self.rays = self.rays + 1
  local nearest
  for _, shape in ipairs(self.shapes) do
    local hit = shape:intersect(ray)
    if hit and (not nearest or hit.distance < nearest.distance) then nearest = hit end
  end
  return nearest
end

function Scene:trace(ray, bounces)
  local hit = self:nearestHit(ray)
  if not hit then return self:sky(ray) end

  local material, point = hit.shape.material, ray:at(hit.distance)
  local normal = hit.shape:normalAt(point)
  if normal:dot(ray.direction) > 0 then normal = -normal end
  local mirrored = ray.direction:reflect(normal)

  local color = material:colorAt(point) * 0.05
  for _, light in ipairs(self.lights) do color = color + self:illuminate(light, material, point, normal, mirrored) end
  if bounces == maxBounces or material.reflectivity == 0 then return color end
  return color + self:trace(Ray.new(point, mirrored), bounces + 1) * material.reflectivity
end

function Scene:illuminate(light, material, point, normal, mirrored)
  local toLight = light.position - point
  local direction = toLight:unit()
  local diffuse = direction:dot(normal)
  if diffuse <= 0 then return black end

  local obstacle = self:nearestHit(Ray.new(point, direction))
  if obstacle and obstacle.distance < toLight:length() then return black end

  local highlight = math.max(direction:dot(mirrored), 0) ^ material.shininess
  return light.color * material:colorAt(point) * diffuse + light.color * highlight
end

function Scene:render(camera, width, height)
  local pixels = {}
  for row = 0, height - 1 do
    for column = 0, width - 1 do
      local ray = camera:rayThrough((column - width / 2) / width, (height / 2 - row) / width)
      pixels[row * width + column + 1] = self:trace(ray, 0):packed()
    end
  end
  return pixels
end

local shapes = { Plane.new(Vector.new(0, 1, 0), 0, Checkered.new(Color.gray(0.8), Color.gray(0.1))) }
for i = 0, 4 do
  local material = Material.new(Color.new(1 - i / 5, 0.3, i / 5), 20 + i * 10, i / 8)
  table.insert(shapes, Sphere.new(Vector.new(i * 1.5 - 3, 0.7, math.abs(i - 2) * 0.8), 0.7, material))
end
local mirror = Material.new(Color.gray(0.1), 90, 0.8)
table.insert(shapes, Triangle.new(Vector.new(-4, 0, 4), Vector.new(4, 0, 4.5), Vector.new(0, 4, 4), mirror))
local scene = Scene.new(shapes, {
  { position = Vector.new(-5, 6, -4), color = Color.new(0.7, 0.6, 0.5) },
  { position = Vector.new(4, 5, -2), color = Color.new(0.3, 0.35, 0.45) },
})

local pixels = scene:render(Camera.new(Vector.new(0.3, 2.5, -7), Vector.new(0, 0.8, 0)), 144, 108)
print(scene.rays)
print(support.reduce(pixels, 0, function(sum, pixel) return (sum * 31 + pixel) % 1000003 end))
