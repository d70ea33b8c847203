// The sky from above, north up, with the skyline, the Sun and a pole's shadow.

const RIM = 90;

function onDome(elevation, azimuth) {
  const turn = (azimuth * Math.PI) / 180;
  return [(RIM - elevation) * Math.sin(turn), -(RIM - elevation) * Math.cos(turn)];
}

function layerClass({ is_deciduous, is_proposed, is_bare }) {
  return ["shapes", is_deciduous && "deciduous", is_proposed && "proposed", is_bare && "bare"].filter(Boolean).join(" ");
}

function drawLayer(sky, layer) {
  const corners = ([at, foot, top]) => {
    const [left, right] = [at - layer.strip_deg / 2, at + layer.strip_deg / 2];
    return `M${[onDome(foot, left), onDome(top, left), onDome(top, right), onDome(foot, right)].join(" ")}Z`;
  };
  add(sky, "path", { class: layerClass(layer), d: layer.strips.map(corners).join("") });
}

function drawTrack(sky, kind, elevations, azimuths) {
  // Lines break far below the rim, where they would cut across the sky.
  const pen = (index) => (index && Math.max(elevations[index], elevations[index - 1]) > -30 ? "L" : "M");
  const d = elevations.map((elevation, index) => pen(index) + onDome(elevation, azimuths[index]));
  add(sky, "path", { class: kind, fill: "none", d: d.join("") });
}

// Each name stands beside its arc's noon, which is the middle sample, and clear of a Sun that is there.
function labelArcs(svg, arcs) {
  const noonOf = (arc) => arc.map((values) => values[(values.length - 1) / 2]);
  // All three move away from the equator's side of the rim, or in the tropics two would meet.
  const shift = onDome(...noonOf(arcs.Equinoxes))[1] < 0 ? 8 : -8;
  for (const [name, arc] of Object.entries(arcs)) {
    const [elevation, azimuth] = noonOf(arc);
    if (elevation > 0) add(svg, "text", { class: "arc-name", y: onDome(elevation, azimuth)[1] + shift }, name);
  }
}

function drawDome(svg, day) {
  svg.replaceChildren();
  add(add(svg, "clipPath", { id: "sky" }), "circle", { r: RIM });
  for (const r of [30, 60, RIM]) add(svg, "circle", { class: r < RIM ? "grid" : "horizon", r });
  ["N", "NE", "E", "SE", "S", "SW", "W", "NW"].forEach((name, index) => {
    const [[x2, y2], [x, y]] = [onDome(0, index * 45), onDome(-12, index * 45)];
    add(svg, "line", { class: "grid", x2, y2 });
    add(svg, "text", { x, y }, name);
  });

  const sky = add(svg, "g", { "clip-path": "url(#sky)" });
  if (day.skyline?.outline_deg.length) {
    const outline = day.skyline.outline_deg.map(onDome).join(" ");
    add(sky, "path", { class: "skyline", d: `M-99-99H99V99H-99Z M${outline}Z` });
  }
  for (const layer of day.skyline?.shapes ?? []) drawLayer(sky, layer);
  for (const arc of Object.values(day.arcs)) drawTrack(sky, "arc", ...arc);
  drawTrack(sky, "path", day.elevation_deg, day.azimuth_deg);
  const shadow = add(sky, "line", { class: "shadow" });
  labelArcs(svg, day.arcs);

  const sun = add(svg, "circle", { r: 5 });
  return (index) => {
    const [elevation, azimuth, ratio] = [day.elevation_deg[index], day.azimuth_deg[index], day.shadow_ratio[index]];
    const [cx, cy] = onDome(elevation, azimuth);
    const [x2, y2] = onDome(RIM - Math.min(22 * ratio, RIM), azimuth + 180);
    set(sun, { class: sunClass(day, index), cx, cy, visibility: elevation < -0.9 ? "hidden" : "visible" });
    set(shadow, { x2, y2, visibility: ratio === null ? "hidden" : "visible" });
  };
}
