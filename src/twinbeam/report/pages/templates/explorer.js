// Draws the arrays that twinbeam computed. No part of the model is evaluated here.
"use strict";
const element = (id) => document.getElementById(id);
const content = JSON.parse(element("content").textContent);
const slider = element("phase");
const options = { staticPlot: true, responsive: true }; // The page handles the pointer itself.
const margin = { l: 60, r: 10, t: 36, b: 50 };
const sightColour = "#009E73";

function drawProfile(band, solution, beams, phase) {
  const line = (y, name, style) => ({ x: band.phase, y, name, mode: "lines", line: style });
  const traces = [
    { x: band.phase, y: band.counts, name: band.source, mode: "markers", marker: { size: 3, color: "black" }, zorder: 1 },
    line(solution.total, "Model", { color: content.fit_colour, width: 2 }),
    ...beams.map((beam) => line(beam.counts, beam.name, { color: beam.colour, dash: beam.dash })),
  ];
  const range = [content.phase[0], content.phase.at(-1)];
  Plotly.react("profile", traces, {
    margin,
    legend: { orientation: "h", y: 1, yanchor: "bottom" },
    xaxis: { title: { text: "Pulse phase (turns)" }, range, zeroline: false },
    yaxis: { title: { text: band.unit }, rangemode: "tozero" },
    shapes: [{ type: "line", x0: phase, x1: phase, yref: "paper", y0: 0, y1: 1, line: { color: sightColour } }],
  }, options);
}

// `up` is the coordinate that points up the page: 2 from the side, 1 from above.
function drawView(id, title, up, solution, beams, step) {
  const frame = element("frame").value;
  const at = (points) => points[step % points.length];
  const through = (points, look) => ({ x: points.map((p) => p[0]), y: points.map((p) => p[up]), ...look });
  const arrow = (from, to, color, dash, width) => through([from, to], {
    mode: "lines+markers",
    line: { color, dash, width },
    marker: { color, symbol: "arrow", angleref: "previous", size: 13 },
  });
  const mark = frame === "star" ? [1, 0, 0] : solution.mark[step];
  const traces = [
    through([[0, 0, 0]], { mode: "markers", marker: { size: 26, color: "#333" } }),
    through([[0, 0, 0], mark.map((value) => 0.3 * value)], { mode: "lines", line: { color: "#D55E00", width: 3 } }),
  ];
  for (const beam of beams) {
    const { site, axis, sight } = beam[frame];
    traces.push(arrow(at(site), at(sight), sightColour, "dot", 1.5), arrow(at(site), at(axis), beam.colour, "solid", 3));
    traces.push(through([at(site)], { mode: "markers", marker: { size: 10, color: beam.colour } }));
  }
  const { reach } = solution;
  const grey = { color: "#999", width: 1 };
  const walls = [-1, 1].map((x) => ({ type: "line", x0: x, x1: x, y0: -reach, y1: reach, line: grey }));
  const axis = (text) => ({ title: { text }, range: [-reach, reach], constrain: "domain" });
  Plotly.react(id, traces, {
    margin,
    title: { text: title, font: { size: 14 } },
    showlegend: false,
    xaxis: axis("x (R<sub>LC</sub>)"),
    yaxis: { ...axis(`${"xyz"[up]} (R<sub>LC</sub>)`), scaleanchor: "x" },
    shapes: up === 2 ? walls : [{ type: "circle", x0: -1, x1: 1, y0: -1, y1: 1, line: grey }],
  }, options);
}

function chosen() {
  const model = content.models[element("model").selectedIndex];
  const place = element("band").selectedIndex;
  return { model, band: content.bands[place], solution: model.bands[place] };
}

function draw() {
  const step = Number(slider.value);
  const { model, band, solution } = chosen();
  const beams = solution.beams
    .map((beam, k) => ({ ...beam, name: `Beam${k + 1}`, colour: content.colours[k], dash: ["solid", "dash", "dashdot", "dot"][k] }))
    .filter((_, k) => element(`beam${k + 1}`).checked);
  element("heading").textContent = `${model.heading}\nThis band has a deviance of ${solution.deviance.toFixed(1)}.`;
  slider.setAttribute("aria-valuetext", `${content.phase[step].toFixed(3)} turns`);
  element("readout").textContent = [
    `Phase ${content.phase[step].toFixed(3)}`,
    ...beams.map((beam) => `${beam.name}: ψ = ${beam.psi[step].toFixed(1)}°, ε = ${beam.epsilon[step].toFixed(3)}`),
  ].join("  ·  ");
  drawProfile(band, solution, beams, content.phase[step]);
  drawView("side", "From the side", 2, solution, beams, step);
  drawView("top", "From above", 1, solution, beams, step);
}

// `turns` gives the phase from the pointer's place, its first place and the phase at that moment.
// Places are from the middle of the axes, in units of their width.
function onDrag(id, turns) {
  const view = element(id), steps = content.phase.length - 1;
  const place = (event) => {
    const { left, top, width, height } = view.getBoundingClientRect();
    const size = width - margin.l - margin.r;
    return {
      x: (event.clientX - left - margin.l) / size - 0.5,
      y: (top + (height + margin.t - margin.b) / 2 - event.clientY) / size,
    };
  };
  let start = null;
  const follow = (event) => {
    if (!start) return;
    const phase = turns(place(event), start.place, start.phase);
    slider.value = Math.round((phase - Math.floor(phase)) * steps) % steps;
    draw();
  };
  view.addEventListener("pointerdown", (event) => {
    view.setPointerCapture(event.pointerId);
    start = { place: place(event), phase: slider.value / steps };
    // A finger may only be about to scroll.
    if (event.pointerType !== "touch") follow(event);
  });
  view.addEventListener("pointermove", follow);
  view.addEventListener("pointerup", follow);
  view.addEventListener("lostpointercapture", () => { start = null; });
}

// 1 if what turns in this frame goes anticlockwise from above, and else -1.
function sense() {
  const [first, next] = chosen().solution.mark;
  const ofStar = Math.sign(first[0] * next[1] - first[1] * next[0]);
  return element("frame").value === "star" ? -ofStar : ofStar;
}

const azimuth = ({ x, y }) => Math.atan2(y, x) / (2 * Math.PI);
onDrag("profile", ({ x }) => Math.min(Math.max(x + 0.5, 0), 0.998));
onDrag("side", (now, first, phase) => phase + (sense() * (now.x - first.x)) / 2);
onDrag("top", (now, first, phase) => phase + sense() * (azimuth(now) - azimuth(first)));

let timer = null;
element("play").addEventListener("click", () => {
  clearInterval(timer);
  timer = timer ? null : setInterval(() => {
    slider.value = (Number(slider.value) + 2) % slider.max;
    draw();
  }, 50);
  element("play").textContent = timer ? "Pause" : "Play";
});
for (const id of ["phase", "band", "model", "frame", ...content.colours.map((_, k) => `beam${k + 1}`)]) {
  for (const kind of ["input", "change"]) element(id).addEventListener(kind, draw);
}
// After Back, the browser restores the controls only once the script has run.
addEventListener("pageshow", draw);
