"use strict";
// Turns the scene and one requirement's view into vertices: position, normal, displacement and colour.

const add = (a, b) => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
const times = (a, k) => [a[0] * k, a[1] * k, a[2] * k];
const less = (a, b) => add(a, times(b, -1));
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const length = (a) => Math.hypot(...a);
const unit = (a) => times(a, 1 / (length(a) || 1));
const triple = (numbers, index) => numbers.slice(3 * index, 3 * index + 3);
const turn = (placement, v) => [0, 1, 2].map((i) => placement[i] * v[0] + placement[3 + i] * v[1] + placement[6 + i] * v[2]);
const displacement = ([rotation, translation, origin], point) => add(translation, cross(rotation, less(point, origin)));

const NOWHERE = [0, 0, 0];
const FLOATS_PER_VERTEX = 13;
const COLOURS = {
  from: [0.2, 0.46, 0.86, 1],
  to: [0.97, 0.52, 0.14, 1],
  chain: [0.1, 0.66, 0.61, 0.3],
  part: [0.74, 0.78, 0.84, 0.14],
  otherPart: [0.86, 0.87, 0.89, 0.05],
  edge: [0.2, 0.25, 0.33, 0.45],
  linkEdge: [0.03, 0.42, 0.39, 0.8],
  measuredEdge: [0.1, 0.13, 0.2, 0.9],
  drawnEdge: [0.85, 0.4, 0.05, 0.55],
  otherEdge: [0.4, 0.45, 0.52, 0.2],
};

// The surfaces that meet at each point, and each surface's outline: the sides that only one of its triangles has.
function connect(part) {
  const meetings = new Map();
  for (const [index, surface] of part.surfaces.entries()) {
    const keys = Array.from({ length: surface.points.length / 3 }, (_, vertex) => triple(surface.points, vertex).join());
    surface.meetings = keys.map((key, vertex) => {
      if (!meetings.has(key)) meetings.set(key, new Map());
      return meetings.get(key).set(index, unit(triple(surface.normals, vertex)));
    });
    const sides = new Map();
    surface.triangles.forEach((from, corner) => {
      const to = surface.triangles[corner % 3 === 2 ? corner - 2 : corner + 1];
      if (!sides.delete(`${keys[to]} ${keys[from]}`)) sides.set(`${keys[from]} ${keys[to]}`, [from, to]);
    });
    surface.outline = [...sides.values()].flat();
  }
  part.connected = true;
}

// How far a point must go to stay on all the surfaces that meet there, of which some have deviated.
function follow(point, meeting, features, placement) {
  if (![...meeting.keys()].some((surface) => features.has(surface))) return NOWHERE;
  let step = NOWHERE;
  const wanted = [...meeting].map(([surface, local]) => {
    const [normal, feature] = [turn(placement, local), features.get(surface)];
    const moved = feature ? add(displacement(feature.motion, point), times(normal, feature.growth)) : NOWHERE;
    if (feature?.round) step = moved;
    return { normal, height: dot(moved, normal), deviates: Boolean(feature) };
  });
  // Projecting in turn converges where the surfaces cross. Where they are tangent, the deviated one has the last word.
  wanted.sort((a, b) => a.deviates - b.deviates);
  for (let round = 0; round < 12; round++) {
    for (const { normal, height } of wanted) step = add(step, times(normal, height - dot(step, normal)));
  }
  return step;
}

function buildShapes(scene, view) {
  const layers = { faces: [], links: [], bodies: [], lines: [], rims: [] };
  // Single precision is enough about a point of the model, however far from the origin it lies.
  let anchor;
  const framed = [];
  let [largest, measured] = [0, 0];
  for (const [index, instance] of Object.entries(scene.instances)) {
    const [part, pose] = [scene.parts[instance.part], view.poses[index]];
    const placement = view.placements[index] ?? instance.placement;
    if (!part.connected) connect(part);
    const own = view.features.filter((feature) => feature.instance === Number(index));
    const features = new Map(own.flatMap((feature) => feature.surfaces.map((surface) => [surface, feature])));
    for (const [number, surface] of part.surfaces.entries()) {
      const role = features.get(number)?.role;
      const vertices = surface.meetings.map((meeting, vertex) => {
        const local = add(part.origin, times(triple(surface.points, vertex), part.step));
        const point = add(turn(placement, local), triple(placement, 3));
        const shown = less(point, (anchor ??= point));
        const step = pose ? add(displacement(pose, point), follow(point, meeting, features, placement)) : NOWHERE;
        if (pose) framed.push(shown);
        largest = Math.max(largest, length(step));
        if (role === "to") measured = Math.max(measured, length(step));
        return [...shown, ...turn(placement, triple(surface.normals, vertex)), ...step];
      });
      const [layer, colour] = role ? [role === "chain" ? layers.links : layers.faces, COLOURS[role]] : [layers.bodies, pose ? COLOURS.part : COLOURS.otherPart];
      for (const vertex of surface.triangles) layer.push(...vertices[vertex], ...colour);
      const edge = role ? (role === "chain" ? COLOURS.linkEdge : COLOURS.measuredEdge) : pose ? COLOURS.edge : COLOURS.otherEdge;
      for (const vertex of surface.outline) (layer === layers.faces ? layers.rims : layers.lines).push(...vertices[vertex], ...edge);
      if (role !== "to") continue;
      for (const vertex of surface.outline) layers.rims.push(...vertices[vertex].slice(0, 6), ...NOWHERE, ...COLOURS.drawnEdge);
    }
  }
  const corner = (pick) => framed.reduce((a, b) => a.map((value, axis) => pick(value, b[axis])), framed[0] ?? NOWHERE);
  const [low, high] = [corner(Math.min), corner(Math.max)];
  // Loose parts such as bolts may move much more than the measured faces, and must not dwarf them.
  return { layers, largest: Math.max(measured, largest / 3), framed, size: less(high, low), centre: times(add(low, high), 0.5) };
}
