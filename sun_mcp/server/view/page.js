// The controls, and what they show.

const VIEW_KEY = "sun-mcp/view";
const part = (id) => document.getElementById(id);

let day;
let movers = [];
let latestAsk = 0;
// daily_sun_table takes no skyline or shapes, so those from a chart are kept while the date changes.
let skyline = [];
let layers = [];
let callArguments;

// Some hosts drop _meta from the result that they hand over, but not from a call made here.
async function receive(result) {
  if (result.isError || result._meta?.[VIEW_KEY] || !callArguments) return show(result);
  const name = isChart(result) ? "sun_chart" : "daily_sun_table";
  try {
    show(await ask("tools/call", { name, arguments: callArguments }));
  } catch (error) {
    fail(`The chart could not be fetched: ${error.message}.`);
  }
}

// A host may drop the image too, but the table's text always has its heading.
function isChart({ structuredContent, content = [] }) {
  return !structuredContent?.rows && !content.some(({ text }) => /^Every [\d,]+ minute/m.test(text));
}

function show(result, { isNewDate = false } = {}) {
  const data = result._meta?.[VIEW_KEY];
  if (result.isError) return fail(result.content?.[0]?.text ?? "The call failed.");
  if (!data) return fail("This host did not pass on the data for the chart.");
  const sameClock = isNewDate ? data.clock.indexOf(day.clock[part("time").value]) : -1;
  day = data;
  if (!isNewDate) skyline = day.skyline_deg;
  layers = layersOn(day.date, isNewDate ? layers : day.shapes);
  part("layers").textContent = layers.map(keyOf).join(" ");
  part("place").textContent = day.place;
  part("status").textContent = "";
  const events = Object.entries(day.events).map((event) => event.join(" "));
  if (day.daylight !== "regular") events.unshift(day.daylight[0].toUpperCase() + day.daylight.slice(1));
  part("events").textContent = [...events, day.zone].join(" · ");
  // Setting an unchanged value would interrupt someone who is typing in the field.
  if (part("date").value !== day.date) part("date").value = day.date;
  part("date").disabled = false;
  part("time").max = day.clock.length - 1;
  part("time").value = sameClock < 0 ? day.focus : sameClock;
  part("view").hidden = false;
  movers = [drawArch(part("arch"), day), drawDome(part("dome"), day, skyline, layers)];
  move();
}

function keyOf({ name, is_proposed, bare_months, isBare }) {
  const colour = is_proposed ? "Purple" : bare_months.length ? "Green" : "Grey";
  return `${colour}: ${name.toLowerCase()}${isBare ? ", now bare" : ""}.`;
}

function fail(message) {
  part("status").textContent = day ? `${message} Still showing ${day.date}.` : message;
}

function move() {
  const index = Number(part("time").value);
  const [elevation, azimuth] = [day.elevation_deg[index], day.azimuth_deg[index]];
  const isBehindShapes = layers.some((layer) => hides(layer, elevation, azimuth));
  const isHidden = isBehindShapes || (elevation > 0 && elevation < skyline[Math.round(azimuth) % 360]);
  const ratio = isHidden ? null : day.shadow_ratio[index];
  for (const mover of movers) mover(index, ratio);

  const noShadow = isHidden ? "Behind the skyline." : "No shadow.";
  const shadow = ratio === null ? noShadow : `Shadow ${ratio.toFixed(2)} × height.`;
  const angles = `elevation ${elevation.toFixed(1)}°, azimuth ${azimuth.toFixed(1)}°`;
  const reading = `${day.clock[index]}: ${angles} (${day.compass[index]}). ${shadow}`;
  part("reading").textContent = reading;
  part("time").setAttribute("aria-valuetext", reading);
}

async function changeDate() {
  const { value: date, validity } = part("date");
  if (!date || !validity.valid) return;
  const thisAsk = ++latestAsk;
  try {
    const result = await ask("tools/call", { name: "daily_sun_table", arguments: { ...day.again, date } });
    if (thisAsk === latestAsk) show(result, { isNewDate: true });
  } catch (error) {
    if (thisAsk === latestAsk) fail(`That date could not be fetched: ${error.message}.`);
  }
}

part("time").addEventListener("input", move);
part("date").addEventListener("change", changeDate);
connect({
  "ui/notifications/tool-input": (input) => (callArguments = input.arguments ?? {}),
  "ui/notifications/tool-result": receive,
  "ui/notifications/tool-cancelled": () => fail("The call was cancelled."),
});
