// The 3-D view of a flight. Points are [north, east, up] in metres. The projection is orthographic, so the tube, which is
// a ball swept along the plan, is drawn exactly by a line with round ends that is as wide as the ball.
"use strict";

const scene = JSON.parse(document.getElementById("scene").textContent);
const canvas = document.getElementById("view");
const pen = canvas.getContext("2d");
const colours = { plan: "#1d242c", tube: "#56b4e959", certified: "#0072b2", uncertified: "#c62828", other: "#9aa4af" };
const presets = { slant: [-0.5, 0.55], top: [0, Math.PI / 2], side: [0, 0] };
const overlays = [];
const camera = { turn: presets.slant[0], tilt: presets.slant[1], zoom: 1 };

const everything = [...scene.plan, ...scene.flown, ...scene.faces.flat(), ...scene.dots];
const extreme = (points, pick) => [0, 1, 2].map((axis) => points.reduce((best, p) => pick(best, p[axis]), points[0][axis]));
const low = extreme(everything, Math.min).map((value, axis) => value - (axis < 2 ? scene.tube : 0));
const high = extreme(everything, Math.max).map((value) => value + scene.tube);
const centre = low.map((value, axis) => (value + high[axis]) / 2);
const gridStep = 10 ** Math.floor(Math.log10(Math.max(high[0] - low[0], high[1] - low[1], 1) / 2.5));

/** A point as [right, down, away from the eye], in metres from the middle of the scene. */
function project(point) {
  const [north, east, up] = point.map((value, axis) => value - centre[axis]);
  const ahead = north * Math.cos(camera.turn) + east * Math.sin(camera.turn);
  const right = east * Math.cos(camera.turn) - north * Math.sin(camera.turn);
  const [sin, cos] = [Math.sin(camera.tilt), Math.cos(camera.tilt)];
  return [right, -(ahead * sin + up * cos), ahead * cos - up * sin];
}

function trace(points) {
  pen.beginPath();
  points.map(project).forEach(([x, y]) => pen.lineTo(x, y));
}

function stroke(points, colour, width, dashes = []) {
  trace(points);
  Object.assign(pen, { strokeStyle: colour, lineWidth: width });
  pen.setLineDash(dashes);
  pen.stroke();
}

function drawGround(pixel) {
  const [south, west] = low.map((value) => Math.floor(value / gridStep) * gridStep);
  const [north, east] = high.map((value) => Math.ceil(value / gridStep) * gridStep);
  for (let i = 0; i <= Math.round((north - south) / gridStep); i++) {
    stroke([[south + i * gridStep, west, low[2]], [south + i * gridStep, east, low[2]]], "#e3e7eb", pixel);
  }
  for (let i = 0; i <= Math.round((east - west) / gridStep); i++) {
    stroke([[south, west + i * gridStep, low[2]], [north, west + i * gridStep, low[2]]], "#e3e7eb", pixel);
  }
  stroke(scene.flown.map(([n, e]) => [n, e, low[2]]), "#d0d6dc", 2 * pixel);
}

/** Faces are see-through and drawn from far to near, so that no obstacle hides the flight. */
function drawObstacles(pixel) {
  const depth = (face) => face.reduce((sum, point) => sum + project(point)[2], 0) / face.length;
  for (const { face } of scene.faces.map((face) => ({ face, away: depth(face) })).sort((a, b) => b.away - a.away)) {
    stroke([...face, face[0]], "rgba(84, 96, 110, 0.3)", pixel);
    pen.fillStyle = "rgba(140, 150, 162, 0.2)";
    pen.fill();
  }
}

/** The points of a map, darker with height. */
function drawDots(pixel) {
  const size = pixel * Math.min(Math.max(200 / Math.sqrt(scene.dots.length), 2), 5);
  const shades = ["#a9b4c080", "#8793a199", "#66727fb3", "#454f5acc"];
  const shadeOf = (dot) => Math.min(Math.floor((shades.length * (dot[2] - low[2])) / (high[2] - low[2])) || 0, shades.length - 1);
  shades.forEach((colour, shade) => {
    pen.fillStyle = colour;
    for (const [x, y] of scene.dots.filter((dot) => shadeOf(dot) === shade).map(project)) {
      pen.fillRect(x - size / 2, y - size / 2, size, size);
    }
  });
}

function drawFlight(pixel) {
  stroke(scene.plan, colours.tube, Math.max(2 * scene.tube, pixel));
  for (let from = 0, to = 1; to <= scene.flown.length; to++) {
    if (to === scene.flown.length || scene.status[to] !== scene.status[from]) {
      stroke(scene.flown.slice(from, to + 1), colours[scene.status[from]], 2.5 * pixel);
      from = to;
    }
  }
  stroke(scene.plan, colours.plan, pixel, [4 * pixel, 4 * pixel]);
}

function drawLabels(pixel) {
  Object.assign(pen, { font: "12px system-ui, sans-serif", textAlign: "center", textBaseline: "bottom", fillStyle: "#3c4652" });
  for (const { text, at } of scene.labels) {
    const [x, y] = project(at);
    pen.save();
    pen.transform(pixel, 0, 0, pixel, x, y);
    pen.fillText(text, 0, -4);
    pen.restore();
  }
}

function drawCompass(height) {
  pen.translate(48, height - 48);
  Object.assign(pen, { font: "12px system-ui, sans-serif", textAlign: "center", textBaseline: "middle", fillStyle: "#5d6875" });
  ["north", "east", "up"].forEach((name, axis) => {
    const tip = (length) => centre.map((value, i) => value + (i === axis ? length : 0));
    stroke([centre, tip(24)], "#5d6875", 1);
    pen.fillText(name, ...project(tip(38)).slice(0, 2));
  });
}

function draw() {
  const { clientWidth: width, clientHeight: height } = canvas;
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  Object.assign(pen, { lineCap: "round", lineJoin: "round" });
  pen.scale(devicePixelRatio, devicePixelRatio);
  const projected = everything.map(project);
  const [least, most] = [extreme(projected, Math.min), extreme(projected, Math.max)];
  const size = (axis) => Math.max(most[axis] - least[axis], 1) + 2 * scene.tube;
  const scale = 0.88 * camera.zoom * Math.min(width / size(0), height / size(1));

  pen.save();
  pen.transform(scale, 0, 0, scale, width / 2, height / 2);
  pen.translate(-(least[0] + most[0]) / 2, -(least[1] + most[1]) / 2);
  drawGround(1 / scale);
  drawObstacles(1 / scale);
  drawDots(1 / scale);
  drawFlight(1 / scale);
  drawLabels(1 / scale);
  overlays.forEach((overlay) => overlay(1 / scale));
  pen.restore();
  drawCompass(height);
}

function move(turn, tilt, zoom = 1) {
  camera.turn += turn;
  camera.tilt = Math.min(Math.max(camera.tilt + tilt, 0), Math.PI / 2);
  camera.zoom = Math.min(Math.max(camera.zoom * zoom, 0.5), 200);
  draw();
}

canvas.addEventListener("pointerdown", (event) => canvas.setPointerCapture(event.pointerId));
canvas.addEventListener("pointermove", (event) => event.buttons && move(event.movementX / 150, event.movementY / 150));
canvas.addEventListener("keydown", (event) => {
  const step = { ArrowLeft: [-0.1, 0], ArrowRight: [0.1, 0], ArrowUp: [0, -0.1], ArrowDown: [0, 0.1] };
  if (event.key in step) {
    event.preventDefault();
    move(...step[event.key]);
  }
});
for (const button of document.querySelectorAll("[data-view]")) {
  const [turn, tilt] = presets[button.dataset.view];
  button.addEventListener("click", () => move(turn - camera.turn, tilt - camera.tilt, 1 / camera.zoom));
}
for (const button of document.querySelectorAll("[data-zoom]")) {
  button.addEventListener("click", () => move(0, 0, Number(button.dataset.zoom)));
}
for (const swatch of document.querySelectorAll("[data-colour]")) {
  swatch.style.background = colours[swatch.dataset.colour];
}
document.getElementById("grid-step").textContent = `grid ${gridStep} m`;
addEventListener("resize", draw);
draw();
