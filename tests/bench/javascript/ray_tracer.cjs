// workloads/ray_tracer.wren, in JavaScript.

class Vector {
  constructor(x, y, z) {
    this.x = x;
    this.y = y;
    this.z = z;
  }
  plus(other) {
    return new Vector(this.x + other.x, this.y + other.y, this.z + other.z);
  }
  minus(other) {
    return new Vector(this.x - other.x, this.y - other.y, this.z - other.z);
  }
  times(factor) {
    return new Vector(this.x * factor, this.y * factor, this.z * factor);
  }
  dot(other) {
    return this.x * other.x + this.y * other.y + this.z * other.z;
  }
  cross({ x, y, z }) {
    return new Vector(this.y * z - this.z * y, this.z * x - this.x * z, this.x * y - this.y * x);
  }
  get length() {
    return Math.sqrt(this.dot(this));
  }
  get unit() {
    return this.times(1 / this.length);
  }
  reflect(normal) {
    return this.minus(normal.times(2 * this.dot(normal)));
  }
}

const toByte = (channel) => Math.round(Math.sqrt(Math.min(Math.max(channel, 0), 1)) * 255);

class Color {
  constructor(red, green, blue) {
    this.red = red;
    this.green = green;
    this.blue = blue;
  }
  static gray(level) {
    return new Color(level, level, level);
  }
  plus(other) {
    return new Color(this.red + other.red, this.green + other.green, this.blue + other.blue);
  }
  times(other) {
    if (typeof other === "number") return new Color(this.red * other, this.green * other, this.blue * other);
    return new Color(this.red * other.red, this.green * other.green, this.blue * other.blue);
  }
  get packed() {
    return (toByte(this.red) << 16) | (toByte(this.green) << 8) | toByte(this.blue);
  }
}

const BLACK = Color.gray(0);
const EPSILON = 0.0001;
const MAX_BOUNCES = 3;

class Ray {
  constructor(origin, direction) {
    this.origin = origin;
    this.direction = direction;
  }
  at(distance) {
    return this.origin.plus(this.direction.times(distance));
  }
}

class Material {
  constructor(color, shininess, reflectivity) {
    this.color = color;
    this.shininess = shininess;
    this.reflectivity = reflectivity;
  }
  colorAt() {
    return this.color;
  }
}

class Checkered extends Material {
  constructor(light, dark) {
    super(light, 8, 0.2);
    this.dark = dark;
  }
  colorAt(point) {
    return (Math.floor(point.x) + Math.floor(point.z)) % 2 === 0 ? super.colorAt() : this.dark;
  }
}

class Shape {
  constructor(material) {
    this.material = material;
  }
  hitAt(distance) {
    return distance > EPSILON ? { shape: this, distance } : null;
  }
}

class Sphere extends Shape {
  constructor(center, radius, material) {
    super(material);
    this.center = center;
    this.radius = radius;
  }
  normalAt(point) {
    return point.minus(this.center).unit;
  }
  intersect(ray) {
    const toCenter = this.center.minus(ray.origin);
    const along = toCenter.dot(ray.direction);
    const discriminant = this.radius * this.radius - toCenter.dot(toCenter) + along * along;
    if (discriminant < 0) return null;
    return this.hitAt(along - Math.sqrt(discriminant));
  }
}

class Plane extends Shape {
  constructor(normal, offset, material) {
    super(material);
    this.normal = normal;
    this.offset = offset;
  }
  normalAt() {
    return this.normal;
  }
  intersect(ray) {
    const approach = this.normal.dot(ray.direction);
    if (Math.abs(approach) < EPSILON) return null;
    return this.hitAt((this.offset - this.normal.dot(ray.origin)) / approach);
  }
}

class Triangle extends Shape {
  constructor(a, b, c, material) {
    super(material);
    this.corner = a;
    this.first = b.minus(a);
    this.second = c.minus(a);
    this.normal = this.first.cross(this.second).unit;
  }
  normalAt() {
    return this.normal;
  }
  intersect(ray) {
    const across = ray.direction.cross(this.second);
    const determinant = this.first.dot(across);
    if (Math.abs(determinant) < EPSILON) return null;

    const offset = ray.origin.minus(this.corner);
    const u = offset.dot(across) / determinant;
    if (u < 0 || u > 1) return null;

    const up = offset.cross(this.first);
    const v = ray.direction.dot(up) / determinant;
    if (v < 0 || u + v > 1) return null;
    return this.hitAt(this.second.dot(up) / determinant);
  }
}

class Camera {
  constructor(position, target) {
    this.position = position;
    this.forward = target.minus(position).unit;
    this.right = new Vector(0, 1, 0).cross(this.forward).unit;
    this.up = this.forward.cross(this.right);
  }
  rayThrough(x, y) {
    return new Ray(this.position, this.forward.plus(this.right.times(x)).plus(this.up.times(y)).unit);
  }
}

class Scene {
  shapes = [];
  lights = [];
  rays = 0;

  nearestHit(ray) {
    this.rays++;
    let nearest = null;
    for (const shape of this.shapes) {
      const hit = shape.intersect(ray);
      if (hit && (!nearest || hit.distance < nearest.distance)) nearest = hit;
    }
    return nearest;
  }

  sky(ray) {
    return new Color(0.3, 0.45, 0.7).times(1 - Math.max(ray.direction.y, 0));
  }

  trace(ray, bounces) {
    const hit = this.nearestHit(ray);
    if (!hit) return this.sky(ray);

    const { material } = hit.shape;
    const point = ray.at(hit.distance);
    let normal = hit.shape.normalAt(point);
    if (normal.dot(ray.direction) > 0) normal = normal.times(-1);
    const mirrored = ray.direction.reflect(normal);

    const color = this.lights.reduce(
      (sum, light) => sum.plus(this.illuminate(light, material, point, normal, mirrored)),
      material.colorAt(point).times(0.05),
    );
    if (bounces === MAX_BOUNCES || material.reflectivity === 0) return color;
    return color.plus(this.trace(new Ray(point, mirrored), bounces + 1).times(material.reflectivity));
  }

  illuminate(light, material, point, normal, mirrored) {
    const toLight = light.position.minus(point);
    const direction = toLight.unit;
    const diffuse = direction.dot(normal);
    if (diffuse <= 0) return BLACK;

    const obstacle = this.nearestHit(new Ray(point, direction));
    if (obstacle && obstacle.distance < toLight.length) return BLACK;

    const highlight = Math.max(direction.dot(mirrored), 0) ** material.shininess;
    return light.color.times(material.colorAt(point)).times(diffuse).plus(light.color.times(highlight));
  }

  render(camera, width, height) {
    const pixels = [];
    for (let row = 0; row < height; row++) {
      for (let column = 0; column < width; column++) {
        const ray = camera.rayThrough((column - width / 2) / width, (height / 2 - row) / width);
        pixels.push(this.trace(ray, 0).packed);
      }
    }
    return pixels;
  }
}

const scene = new Scene();
scene.shapes.push(new Plane(new Vector(0, 1, 0), 0, new Checkered(Color.gray(0.8), Color.gray(0.1))));
for (let i = 0; i < 5; i++) {
  const material = new Material(new Color(1 - i / 5, 0.3, i / 5), 20 + i * 10, i / 8);
  scene.shapes.push(new Sphere(new Vector(i * 1.5 - 3, 0.7, Math.abs(i - 2) * 0.8), 0.7, material));
}
const mirror = new Material(Color.gray(0.1), 90, 0.8);
scene.shapes.push(new Triangle(new Vector(-4, 0, 4), new Vector(4, 0, 4.5), new Vector(0, 4, 4), mirror));
scene.lights.push({ position: new Vector(-5, 6, -4), color: new Color(0.7, 0.6, 0.5) });
scene.lights.push({ position: new Vector(4, 5, -2), color: new Color(0.3, 0.35, 0.45) });

const pixels = scene.render(new Camera(new Vector(0.3, 2.5, -7), new Vector(0, 0.8, 0)), 144, 108);
console.log(scene.rays);
console.log(pixels.reduce((sum, pixel) => (sum * 31 + pixel) % 1000003, 0));
