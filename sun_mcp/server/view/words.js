// The text beside the charts. It is only ever set as text, since a place's name is the user's own.

// The Sun's own width blurs a longer shadow by more than a fifth of its length.
const LONGEST_RATIO = 50;

function readingAt(day, index) {
  const angles = `elevation ${day.elevation_deg[index].toFixed(1)}°, azimuth ${day.azimuth_deg[index].toFixed(1)}°`;
  const shadow = day.skyline?.is_hidden[index] ? "Behind the skyline." : toldShadow(day.shadow_ratio[index]);
  return `${day.clock[index]}: ${angles} (${day.compass[index]}). ${shadow}`;
}

function toldShadow(ratio) {
  if (ratio === null) return "No shadow.";
  if (ratio > LONGEST_RATIO) return `Shadow over ${LONGEST_RATIO} × height.`;
  return `Shadow ${ratio.toFixed(ratio < 1 ? 2 : ratio < 10 ? 1 : 0)} × height.`;
}

function assumptionsOf({ zone, skyline, year }) {
  if (!skyline) return `Times are ${zone}. No hills, buildings or trees are counted.`;
  return `Times are ${zone}.${year ? " The year's records are for a flat horizon." : ""}`;
}

// A key is a list of entries, each the class of a swatch and its name.
function chartKey({ skyline, year }) {
  return [
    ["day", skyline && year ? "Direct sun" : "Day"],
    ...(skyline ? [year ? ["behind", "Sun hidden"] : ["line unseen", "Sun hidden"]] : []),
    ["civil", "Civil twilight"],
    ["nautical", "Nautical"],
    ["astronomical", "Astronomical"],
    ["night", "Night"],
  ];
}

function domeKey({ date, skyline }) {
  const shapes = skyline?.shapes ?? [];
  return [
    ["line path", date],
    ["line shadow", "A pole's shadow"],
    ...(skyline?.outline_deg.length ? [["skyline", "Skyline"]] : []),
    ...shapes.map((layer) => [layerClass(layer), layer.name + (layer.is_bare ? ", now bare" : "")]),
  ];
}

function writeKey(list, entries) {
  list.replaceChildren();
  for (const [swatch, name] of entries) {
    const item = add(list, "li", {});
    add(item, "i", { class: swatch });
    item.append(name);
  }
}

function writeList(list, phrases) {
  list.replaceChildren();
  for (const phrase of phrases) add(list, "li", {}, phrase);
}
