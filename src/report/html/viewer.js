// Draws every 3D view through one WebGL context, because browsers allow only a few.

const VERTEX_SHADER = `
  attribute vec3 position, normal, step; attribute vec4 colour;
  uniform mat3 camera; uniform vec3 centre, scale; uniform float factor, opacity, lit, lift;
  varying vec4 shade;
  void main() {
    gl_Position = vec4(camera * (position + factor * step - centre) * scale - vec3(0, 0, lift), 1);
    vec3 facing = normalize(camera * normal);
    float light = 0.72 + 0.34 * abs(dot(facing, vec3(-0.35, 0.6, 0.72)));
    float alpha = max(colour.a, opacity);
    shade = vec4(min(colour.rgb * mix(1.0, light, lit), 1.0) * alpha, alpha);
  }`;
const FRAGMENT_SHADER = "precision mediump float; varying vec4 shade; void main() { gl_FragColor = shade; }";
// At the slider's middle, the largest displacement is drawn as about this share of the chain's size.
const VISIBLE = 0.035;
// And no part is tilted by more than this, in radians.
const STEEPEST = 0.16;

class Painter {
  constructor(gl, scene) {
    Object.assign(this, { gl, scene, program: gl.createProgram(), buffers: {} });
    for (const [type, source] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]]) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
    }
    gl.linkProgram(this.program);
    gl.useProgram(this.program);
    [gl.DEPTH_TEST, gl.BLEND].forEach((feature) => gl.enable(feature));
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  }

  load(view) {
    if (this.view !== view) {
      const { gl } = this;
      [this.view, this.shapes] = [view, buildShapes(this.scene, view)];
      for (const [name, numbers] of Object.entries(this.shapes.layers)) {
        gl.bindBuffer(gl.ARRAY_BUFFER, (this.buffers[name] ??= gl.createBuffer()));
        gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(numbers), gl.STATIC_DRAW);
      }
    }
    return this.shapes;
  }

  paint(target, { camera, zoom, factor, solid }) {
    const { gl, shapes } = this;
    const [width, height] = [target.width, target.height];
    if (gl.canvas.width !== width || gl.canvas.height !== height) Object.assign(gl.canvas, { width, height });
    gl.viewport(0, 0, width, height);
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    const depth = 1 / (20 * length(shapes.size));
    gl.uniformMatrix3fv(this.uniform("camera"), false, [0, 1, 2].flatMap((axis) => camera.map((row) => row[axis])));
    gl.uniform3fv(this.uniform("centre"), shapes.centre);
    gl.uniform3f(this.uniform("scale"), (zoom * height) / width, zoom, -depth);
    gl.uniform1f(this.uniform("factor"), factor);
    gl.depthMask(solid);
    this.layer("links", gl.TRIANGLES, { opacity: Number(solid), lit: 1, lift: 1e-5 });
    // Seen through, a body shows only its near side, so that what lies behind it stays clear.
    if (!solid) gl.enable(gl.CULL_FACE);
    this.layer("bodies", gl.TRIANGLES, { opacity: Number(solid), lit: 1, lift: 0 });
    gl.disable(gl.CULL_FACE);
    this.layer("lines", gl.LINES, { opacity: 0, lit: 0, lift: 1e-4 });
    // The measured faces come last, so that only solid parts can hide them.
    gl.depthMask(true);
    this.layer("faces", gl.TRIANGLES, { opacity: 1, lit: 1, lift: 2e-5 });
    this.layer("rims", gl.LINES, { opacity: 0, lit: 0, lift: 1e-4 });
    const context = target.getContext("2d");
    context.clearRect(0, 0, width, height);
    context.drawImage(gl.canvas, 0, 0);
  }

  uniform(name) {
    return this.gl.getUniformLocation(this.program, name);
  }

  layer(name, mode, settings) {
    const { gl } = this;
    const count = this.shapes.layers[name].length / FLOATS_PER_VERTEX;
    Object.entries(settings).forEach(([setting, value]) => gl.uniform1f(this.uniform(setting), value));
    gl.bindBuffer(gl.ARRAY_BUFFER, this.buffers[name]);
    ["position", "normal", "step", "colour"].forEach((attribute, index) => {
      const location = gl.getAttribLocation(this.program, attribute);
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, index === 3 ? 4 : 3, gl.FLOAT, false, 4 * FLOATS_PER_VERTEX, 12 * index);
    });
    if (count > 0) gl.drawArrays(mode, 0, count);
  }
}

// The rows are the screen's right, up, and towards the eye. Z is up.
function cameraAt(yaw, pitch) {
  const eye = [Math.sin(yaw) * Math.cos(pitch), -Math.cos(yaw) * Math.cos(pitch), Math.sin(pitch)];
  const right = [Math.cos(yaw), Math.sin(yaw), 0];
  return [right, cross(eye, right), eye];
}

class Viewer {
  constructor(element, view, painter) {
    const [canvas, slider, output, solid] = ["canvas", "[type=range]", "output", "[type=checkbox]"].map((part) => element.querySelector(part));
    Object.assign(this, { canvas, slider, output, solid, view, painter, pitch: 0.38, zoom: 1 });
    element.addEventListener("input", () => this.draw());
    canvas.addEventListener("pointerdown", (event) => canvas.setPointerCapture(event.pointerId));
    canvas.addEventListener("pointermove", (event) => event.buttons && this.turn(event.movementX, event.movementY));
    canvas.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: [-15, 0], ArrowRight: [15, 0], ArrowUp: [0, -15], ArrowDown: [0, 15] }[event.key];
      if (!step) return;
      event.preventDefault();
      this.turn(...step);
    });
    canvas.addEventListener("wheel", (event) => {
      if (document.activeElement !== canvas) return;
      event.preventDefault();
      this.zoom = Math.min(50, Math.max(0.2, this.zoom * (event.deltaY < 0 ? 1.15 : 1 / 1.15)));
      this.draw();
    }, { passive: false });
  }

  turn(right, down) {
    this.yaw -= right / 120;
    this.pitch = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.pitch + down / 120));
    this.draw();
  }

  draw() {
    const { canvas, slider } = this;
    const { size, largest, framed, centre } = this.painter.load(this.view);
    // Drawn at twice the size at least, which smooths the edges.
    const density = Math.max(2, devicePixelRatio);
    [canvas.width, canvas.height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.max(1, Math.round(side * density)));
    // At first the longer side runs across the screen.
    this.yaw ??= size[0] >= size[1] ? 0.5 : Math.PI / 2 - 0.5;
    const camera = cameraAt(this.yaw, this.pitch);
    const extent = (row) => framed.reduce((most, point) => Math.max(most, Math.abs(dot(row, less(point, centre)))), 0);
    this.fit ??= 0.92 / Math.max(extent(camera[1]), (extent(camera[0]) * canvas.height) / canvas.width);
    const tilt = Math.max(...Object.values(this.view.poses).map(([rotation]) => length(rotation)), 0);
    const middle = Math.min((VISIBLE * length(size)) / largest, STEEPEST / tilt);
    const wanted = slider && largest > 1e-7 ? middle * (slider.value / 50) ** 2 : 1;
    const factor = Math.max(1, Math.round(Number(wanted.toPrecision(2))));
    if (slider) this.output.value = `×${factor}`;
    this.painter.paint(canvas, { camera, zoom: this.zoom * this.fit, factor, solid: this.solid.checked });
  }
}

function startViewers() {
  const { scene, views } = JSON.parse(document.getElementById("models").textContent);
  const elements = [...document.querySelectorAll(".viewer")];
  const gl = document.createElement("canvas").getContext("webgl");
  if (!gl) {
    elements.forEach((element) => (element.textContent = "This view needs WebGL, which the browser does not offer."));
    return;
  }
  const painter = new Painter(gl, scene);
  const viewers = new Map(elements.map((element) => [element, new Viewer(element, views[element.dataset.view], painter)]));
  const drawVisible = (entries) => entries.forEach((entry) => entry.isIntersecting && viewers.get(entry.target).draw());
  const observer = new IntersectionObserver(drawVisible, { rootMargin: "300px" });
  const watch = () => elements.forEach((element) => (observer.unobserve(element), observer.observe(element)));
  watch();
  addEventListener("resize", watch);
  addEventListener("beforeprint", () => viewers.forEach((viewer) => viewer.draw()));
}

startViewers();
