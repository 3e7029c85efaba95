// Keeps the view of view.js, and the words above it, up with a flight. It only reads.

const longestTrail = 3000;
const verdict = document.getElementById("verdict");
const figures = document.getElementById("figures");
const fixed = everything.length;
Object.assign(scene, { flown: [], status: [] });

function say(tone, headline, news) {
  verdict.className = tone;
  verdict.querySelector("h1").textContent = headline;
  verdict.querySelector("p").textContent = news;
}

function figure([label, value]) {
  const block = document.createElement("div");
  block.append(
    ...[["dt", label], ["dd", value]].map(([tag, textContent]) => Object.assign(document.createElement(tag), { textContent })));
  return block;
}

function drawVehicle(pixel) {
  if (scene.flown.length > 0) {
    pen.beginPath();
    pen.arc(...project(scene.flown.at(-1)).slice(0, 2), 6 * pixel, 0, 2 * Math.PI);
    pen.fillStyle = colours[scene.status.at(-1)];
    pen.fill();
  }
}

function show(state) {
  say(state.tone, state.headline, state.news);
  figures.replaceChildren(...state.figures.map(figure));
  Object.assign(scene, { plan: state.plan, tube: state.tube });
  if (state.vehicle) {
    scene.flown = [...scene.flown.slice(-longestTrail), state.vehicle];
    scene.status = [...scene.status.slice(-longestTrail), state.status];
  }
  everything.splice(fixed, Infinity, ...scene.plan, ...scene.flown);
  draw();
}

async function follow() {
  const state =
    await fetch("state.json", { signal: AbortSignal.timeout(2000) }).then((answer) => answer.json()).catch(() => null);
  if (state === null) {
    say("doubtful", "The guide does not answer", "What is drawn is old.");
  } else if (state.scene !== Number(figures.dataset.scene)) {
    return location.reload();
  } else {
    show(state);
  }
  setTimeout(follow, 200);
}

overlays.push(drawVehicle);
follow();
