// Libraries from npm, bound with `access: "all"` and no glue. The scripts follow their documentation.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as nextTurn } from "node:timers/promises";
import * as glMatrix from "gl-matrix";
import Matter from "matter-js";
import * as THREE from "three";
import { foreignCount, friendlyVM } from "../../friendly.js";
import { collectUntil, JIT_MODES } from "../../support.js";

function binding(library, config, options) {
  const vm = friendlyVM(config);
  vm.defineModule("lib", library, { access: "all", ...options });
  return vm;
}

const SCENE = `
  import "lib" for BoxGeometry, Color, Mesh, MeshBasicMaterial, Object3D, Raycaster, Scene, Vector3
  var scene = Scene.new()
  var cube = Mesh.new(BoxGeometry.new(2, 2, 2), MeshBasicMaterial.new({"color": 0x00ff00, "wireframe": true}))
  scene.add(cube)`;

for (const jit of JIT_MODES) {
  test(`three.js, with jit: ${jit}`, () => {
    const vm = binding(THREE, { jit });
    vm.run(`${SCENE}
      cube.position.set(1, 2, 3).multiplyScalar(2)
      cube.rotation.y = Num.pi
      cube.userData.health = 10
      cube.name = "crate"
      scene.background = Color.new(0xff0000)
      scene.updateMatrixWorld()

      var meshes = []
      scene.traverse {|node|
        if (node.isMesh) meshes.add(node.name)
      }
      var events = []
      cube.addEventListener("removed") {|event| events.add(event.type) }
      var hits = Raycaster.new(Vector3.new(2.2, 4.1, 20), Vector3.new(0, 0, -1)).intersectObjects(scene.children)
      var positions = cube.geometry.attributes.position
      positions.array[0] = 9`);
    const cube = vm.get("cube");
    assert.deepEqual(
      [cube.position.toArray(), cube.userData, cube.material.color.getHex()],
      [[2, 4, 6], { health: 10 }, 0x00ff00],
    );
    assert.ok(Math.abs(cube.quaternion.y - 1) < 1e-9);
    const expressions = {
      "[scene.background.getHexString(), cube.material.wireframe, cube.material.map, meshes]": [
        "ff0000",
        true,
        null,
        ["crate"],
      ],
      "[cube.type, cube is Object3D, cube is Scene, scene.children[0] == cube, cube.parent == scene]": [
        "Mesh",
        true,
        false,
        true,
        true,
      ],
      "[hits[0].distance.round, hits[0].object.name, positions.count, positions.getX(0)]": [13, "crate", 24, 9],
      "cube.position.toList": [2, 4, 6],
      "scene.remove(cube) && events": ["removed"],
    };
    for (const [expression, expected] of Object.entries(expressions)) assert.deepEqual(vm.eval(expression), expected);
  });

  test(`matter-js gives what it gives JavaScript, with jit: ${jit}`, () => {
    const { Bodies, Body, Composite, Engine } = Matter;
    const engine = Engine.create();
    const ball = Bodies.circle(100, 0, 20, { restitution: 0.5 });
    Composite.add(engine.world, [ball, Bodies.rectangle(100, 300, 800, 40, { isStatic: true })]);
    engine.gravity.y = 2;
    Body.setVelocity(ball, { x: 1, y: 0 });
    for (let step = 0; step < 120; step++) Engine.update(engine, 16);

    const outcome = binding(Matter, { jit }).run(`
      import "lib" for Bodies, Body, Composite, Engine, Events
      var engine = Engine.create()
      var ball = Bodies.circle(100, 0, 20, {"restitution": 0.5, "label": "ball"})
      Composite.add(engine.world, [ball, Bodies.rectangle(100, 300, 800, 40, {"isStatic": true})])
      engine.gravity.y = 2
      Body.setVelocity(ball, {"x": 1, "y": 0})
      var hit = null
      Events.on(engine, "collisionStart") {|event|
        for (pair in event.pairs) hit = pair.bodyA == ball || pair.bodyB == ball
      }
      for (step in 1..120) Engine.update(engine, 16)
      return [ball.position.x, ball.position.y, hit, Composite.allBodies(engine.world)[0].label, ball.type]`);
    assert.deepEqual(outcome, [ball.position.x, ball.position.y, true, "ball", "body"]);
  });

  test(`gl-matrix writes into its first argument, with jit: ${jit}`, () => {
    const outcome = binding(glMatrix, { jit }).run(`
      import "lib" for glMatrix, mat4, vec3
      var model = mat4.create()
      mat4.translate(model, model, [10, 0, 0])
      mat4.rotateZ(model, model, glMatrix.toRadian(90))
      var point = vec3.fromValues(1, 0, 0)
      point[2] = 5
      var same = vec3.transformMat4(point, point, model) == point
      return [same, point.toList.map {|n| n.round }.toList, model[12], model.count, vec3.length([3, 4, 0])]`);
    assert.deepEqual(outcome, [true, [10, 1, 5], 10, 16, 5]);
  });
}

const GAME = `${SCENE}
  var Seen = 0
  var update = Fn.new {|frame|
    cube.position.copy(Vector3.new(frame, 0, 0).normalize())
    cube.userData.last = {"at": cube.position.toArray()}
    cube.userData.last.at[0]
    scene.traverse {|node| Seen = Seen + frame.sign }
    return cube.position.clone()
  }`;

for (const [how, options, framesPerTurn] of [
  ["in one synchronous run, with borrow", { borrow: true }, Number.POSITIVE_INFINITY],
  ["with no options, as the event loop turns", {}, 10],
]) {
  test(`100,000 frames of three.js hold level memory ${how}`, async () => {
    const vm = binding(THREE, { memoryLimit: 16 * 2 ** 20 }, options);
    vm.run(GAME);
    const update = vm.get("update");
    const levels = [];
    for (let frame = 1; frame <= 100_000; frame++) {
      update(frame);
      if (frame % framesPerTurn === 0) await nextTurn();
      if (frame !== 10_000 && frame !== 100_000) continue;
      let rounds = 0;
      if (!options.borrow) await collectUntil(() => rounds++ > 3);
      vm.collectGarbage();
      levels.push({ bytes: vm.memoryUsage, objects: foreignCount(vm) });
    }
    const [early, late] = levels;
    assert.equal(vm.get("Seen"), 200_000);
    assert.ok(late.bytes < early.bytes + 200_000 && late.objects <= early.objects, JSON.stringify(levels));
  });
}
