// The two charts. Every angle comes from the server; this only places them on the screen.
// Each function draws its chart and returns one that moves the Sun to a sample.

const RIM = 90;

function add(parent, tag, attributes, text) {
  const element = document.createElementNS(parent.namespaceURI, tag);
  set(element, attributes);
  if (text !== undefined) element.textContent = text;
  return parent.appendChild(element);
}

function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
}

function drawArch(svg, day) {
  svg.replaceChildren();
  const [left, right, top, bottom] = [38, 340, 10, 254];
  const low = Math.min(-20, ...day.elevation_deg) - 4;
  const high = Math.max(15, ...day.elevation_deg) + 4;
  const x = (index) => left + ((right - left) * index) / (day.clock.length - 1);
  const y = (degrees) => bottom - ((bottom - top) * (degrees - low)) / (high - low);

  for (const level of [0, -6, -12, -18]) {
    add(svg, "rect", { class: "dim", x: left, y: y(level), width: right - left, height: bottom - y(level) });
  }
  const step = high - low > 90 ? 30 : 15;
  for (let level = Math.ceil(low / step) * step; level < high; level += step) {
    add(svg, "line", { class: level ? "grid" : "horizon", x1: left, x2: right, y1: y(level), y2: y(level) });
    add(svg, "text", { x: 18, y: y(level) }, `${level}°`);
  }
  for (const clock of ["00:00", "06:00", "12:00", "18:00", "24:00"]) {
    const index = day.clock.indexOf(clock);
    if (index < 0) continue;
    add(svg, "line", { class: "grid", x1: x(index), x2: x(index), y1: top, y2: bottom });
    add(svg, "text", { x: x(index), y: bottom + 14 }, clock);
  }
  const points = day.elevation_deg.map((degrees, index) => [x(index), y(degrees)]);
  add(svg, "polyline", { class: "path", points: points.join(" ") });
  const sun = add(svg, "circle", { class: "sun", r: 7 });
  return (index) => set(sun, { cx: points[index][0], cy: points[index][1] });
}

function onDome(elevation, azimuth) {
  const turn = (azimuth * Math.PI) / 180;
  return [(RIM - elevation) * Math.sin(turn), -(RIM - elevation) * Math.cos(turn)];
}

// The layers of shapes that stand on a date, each with whether it then hides the Sun.
function layersOn(date, shapes) {
  return shapes.map((layer) => ({ ...layer, isBare: layer.bare_months.includes(Number(date.slice(5, 7))) }));
}

function hides({ strips, strip_deg, isBare }, elevation, azimuth) {
  const holds = ([at, foot, top]) => Math.abs(at - azimuth) <= strip_deg / 2 && foot <= elevation && elevation < top;
  return !isBare && strips.some(holds);
}

function drawLayer(sky, { strips, strip_deg, is_proposed, bare_months, isBare }) {
  const corners = ([at, foot, top]) => {
    const [left, right] = [at - strip_deg / 2, at + strip_deg / 2];
    return `M${[onDome(foot, left), onDome(top, left), onDome(top, right), onDome(foot, right)].join(" ")}Z`;
  };
  const kinds = ["shapes", bare_months.length && "deciduous", is_proposed && "proposed", isBare && "bare"];
  add(sky, "path", { class: kinds.filter(Boolean).join(" "), d: strips.map(corners).join("") });
}

function drawDome(svg, day, skyline, layers) {
  svg.replaceChildren();
  add(add(svg, "clipPath", { id: "sky" }), "circle", { r: RIM });
  for (const r of [30, 60, RIM]) add(svg, "circle", { class: r < RIM ? "grid" : "horizon", r });
  ["N", "NE", "E", "SE", "S", "SW", "W", "NW"].forEach((name, index) => {
    const [[x2, y2], [x, y]] = [onDome(0, index * 45), onDome(-12, index * 45)];
    add(svg, "line", { class: "grid", x2, y2 });
    add(svg, "text", { x, y }, name);
  });

  const sky = add(svg, "g", { "clip-path": "url(#sky)" });
  if (skyline.length) {
    const outline = skyline.map(onDome).join(" ");
    add(sky, "path", { class: "skyline", d: `M-99-99H99V99H-99Z M${outline}Z` });
  }
  for (const layer of layers) drawLayer(sky, layer);
  const track = (kind, elevations, azimuths) => {
    // Lines break far below the rim, where they would cut across the sky.
    const pen = (index) => (index && Math.max(elevations[index], elevations[index - 1]) > -30 ? "L" : "M");
    const d = elevations.map((elevation, index) => pen(index) + onDome(elevation, azimuths[index]));
    add(sky, "path", { class: kind, fill: "none", d: d.join("") });
  };
  for (const arc of Object.values(day.arcs)) track("arc", ...arc);
  track("path", day.elevation_deg, day.azimuth_deg);

  const shadow = add(sky, "line", { class: "shadow" });
  const sun = add(svg, "circle", { class: "sun", r: 5 });
  return (index, ratio) => {
    const [elevation, azimuth] = [day.elevation_deg[index], day.azimuth_deg[index]];
    const [cx, cy] = onDome(elevation, azimuth);
    const [x2, y2] = onDome(RIM - Math.min(22 * ratio, RIM), azimuth + 180);
    set(sun, { cx, cy, visibility: elevation < -0.9 ? "hidden" : "visible" });
    set(shadow, { x2, y2, visibility: ratio === null ? "hidden" : "visible" });
  };
}
