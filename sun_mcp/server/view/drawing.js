// The charts against the clock. Every value comes from the server; this only places them.
// Each function draws its chart and returns one that moves the Sun to a step of the slider.

const [LEFT, RIGHT, TOP, BOTTOM] = [40, 342, 10, 234];
const BAND_TOPS = { civil: 0, nautical: -6, astronomical: -12, night: -18 };

function add(parent, tag, attributes, text) {
  const element = document.createElementNS(parent.namespaceURI, tag);
  set(element, attributes);
  if (text !== undefined) element.textContent = text;
  return parent.appendChild(element);
}

function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
}

function fillFrom(svg, y, band) {
  add(svg, "rect", { class: band, x: LEFT, y, width: RIGHT - LEFT, height: BOTTOM - y });
}

function sunClass(day, index) {
  return day.skyline?.is_hidden[index] ? "sun dimmed" : "sun";
}

function drawArch(svg, day) {
  svg.replaceChildren();
  const low = Math.min(-20, ...day.elevation_deg) - 4;
  const high = Math.max(15, ...day.elevation_deg) + 6;
  const last = day.clock.length - 1;
  const x = (index) => LEFT + ((RIGHT - LEFT) * index) / last;
  const y = (degrees) => BOTTOM - ((BOTTOM - TOP) * (degrees - low)) / (high - low);

  fillFrom(svg, TOP, "day");
  for (const [band, level] of Object.entries(BAND_TOPS)) fillFrom(svg, y(level), band);
  if (day.skyline?.below_sun_deg.length) {
    const tops = day.skyline.below_sun_deg.map((degrees, index) => [x(index), y(Math.min(degrees, high))]);
    add(svg, "polygon", { class: "skyline", points: [[LEFT, y(0)], ...tops, [RIGHT, y(0)]].join(" ") });
  }
  const step = high - low > 90 ? 30 : 15;
  for (let level = Math.ceil(low / step) * step; level < high; level += step) {
    add(svg, "line", { class: level ? "grid" : "horizon", x1: LEFT, x2: RIGHT, y1: y(level), y2: y(level) });
    add(svg, "text", { x: 20, y: y(level) }, `${level}°`);
  }
  for (const clock of ["00:00", "06:00", "12:00", "18:00", "24:00"]) {
    const index = day.clock.indexOf(clock);
    if (index < 0) continue;
    add(svg, "line", { class: "grid", x1: x(index), x2: x(index), y1: TOP, y2: BOTTOM });
    add(svg, "text", { x: x(index), y: BOTTOM + 13 }, clock);
  }

  const pointAt = (at) => {
    const [before, after] = [day.elevation_deg[Math.floor(at)], day.elevation_deg[Math.ceil(at)]];
    return [x(at), y(before + (after - before) * (at % 1))];
  };
  // The curve is seen up to the first edge, hidden up to the second, and so on.
  const edges = [0, ...(day.skyline?.hidden_steps.flat() ?? []), last];
  edges.slice(1).forEach((end, stretch) => {
    const start = edges[stretch];
    const within = [...day.clock.keys()].filter((index) => start < index && index < end);
    const points = [start, ...within, end].map(pointAt).join(" ");
    add(svg, "polyline", { class: stretch % 2 ? "path unseen" : "path", points });
  });
  const sun = add(svg, "circle", { r: 7 });
  return (index) => set(sun, { class: sunClass(day, index), cx: x(index), cy: y(day.elevation_deg[index]) });
}

function drawYear(svg, day) {
  svg.replaceChildren();
  const { days, months, bands } = day.year;
  const x = (index) => LEFT + ((RIGHT - LEFT) * index) / days;
  const y = (hours) => BOTTOM - ((BOTTOM - TOP) * hours) / 24;

  fillFrom(svg, TOP, "night");
  // A host may sort the keys of what it passes on, so the order of painting is not left to them.
  for (const band of ["astronomical", "nautical", "civil", "behind", "day"]) {
    const strips = (bands[band] ?? []).map(([at, from, to]) => `M${x(at)} ${y(from)}H${x(at + 1)}V${y(to)}H${x(at)}Z`);
    add(svg, "path", { class: band, d: strips.join("") });
  }
  for (let hour = 0; hour <= 24; hour += 6) {
    add(svg, "line", { class: "grid", x1: LEFT, x2: RIGHT, y1: y(hour), y2: y(hour) });
    add(svg, "text", { x: 19, y: y(hour) }, `${String(hour).padStart(2, "0")}:00`);
  }
  for (const [name, first] of Object.entries(months)) {
    add(svg, "line", { class: "grid", x1: x(first), x2: x(first), y1: TOP, y2: BOTTOM });
    add(svg, "text", { class: "month", x: x(first + 15), y: BOTTOM + 13 }, name);
  }
  const cx = x(day.year.day + 0.5);
  add(svg, "line", { class: "path", x1: cx, x2: cx, y1: TOP, y2: BOTTOM });
  const sun = add(svg, "circle", { r: 6, cx });
  return (index) => {
    const [hours, minutes] = day.clock[index].split(":").map(Number);
    set(sun, { class: sunClass(day, index), cy: y(hours + minutes / 60) });
  };
}
