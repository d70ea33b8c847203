// The controls, and which day they show.

const VIEW_KEY = "sun-mcp/view";
// Typing passes through other valid dates, and a held arrow key through dozens.
const PAUSE_MS = 200;
const part = (id) => document.getElementById(id);

let day;
let movers = [];
let callArguments;
// Each result from the host and each edit of the date takes a turn. Only the latest may be shown.
let latestTurn = 0;

// Some hosts drop _meta from the result that they hand over, but not from a call made here.
async function receive(result) {
  const turn = ++latestTurn;
  if (!result.isError && !result._meta?.[VIEW_KEY] && callArguments) {
    result = await callTool(isChart(result) ? "sun_chart" : "daily_sun_table", callArguments);
  }
  if (turn !== latestTurn || !show(result)) return;
  // This is the one place that writes the date, so no reply can interrupt someone's typing.
  part("date").value = day.date;
  part("date").disabled = false;
}

// A host may drop the image too, but the table's text always has its heading.
function isChart({ structuredContent, content = [] }) {
  return !structuredContent?.rows && !content.some(({ text }) => /^Every [\d,]+ minute/m.test(text));
}

async function callTool(name, given) {
  try {
    return await ask("tools/call", { name, arguments: given });
  } catch (error) {
    return { isError: true, content: [{ text: `The chart could not be fetched: ${error.message}.` }] };
  }
}

async function changeDate() {
  const turn = ++latestTurn;
  const { value: date, validity, min, max } = part("date");
  if (date === day.date) return warn("");
  if (!date) return warn("That date is incomplete, or does not exist.");
  if (!validity.valid) return warn(`The year must be from ${min.slice(0, 4)} to ${max.slice(0, 4)}.`);
  warn(`Fetching ${date}…`);
  await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  if (turn !== latestTurn) return;
  const result = await callTool(day.again.name, { ...day.again.arguments, date });
  if (turn === latestTurn) show(result, day.clock[part("time").value]);
}

// While there is a warning, the figures are not those of the date in the field, so they fade.
function warn(message) {
  part("status").textContent = message && day ? `${message} Still showing ${day.date}.` : message;
  part("view").classList.toggle("stale", Boolean(message));
}

// Returns whether the result had anything to show. The slider stays at `clock`, if the day has it.
function show(result, clock) {
  const data = result._meta?.[VIEW_KEY];
  if (result.isError || !data) {
    const cause = result.content?.[0]?.text ?? "The call failed.";
    warn(result.isError ? cause : "This host did not pass on the data for the chart.");
    return false;
  }
  day = data;
  warn("");
  part("place").textContent = day.place;
  part("direct").textContent = day.skyline?.direct_sun ?? "";
  part("model").textContent = day.model ?? "";
  part("about").textContent = assumptionsOf(day);
  writeList(part("events"), day.events);
  writeList(part("records"), Object.entries(day.year?.records ?? {}).map((record) => record.join(": ")));
  writeKey(part("chart-key"), chartKey(day));
  writeKey(part("dome-key"), domeKey(day));
  part("chart").setAttribute("aria-label", day.year ? "Daylight through the year" : "The Sun's elevation through the day");
  part("time").max = day.clock.length - 1;
  part("time").value = day.clock.includes(clock) ? day.clock.indexOf(clock) : day.focus;
  part("view").hidden = false;
  movers = [(day.year ? drawYear : drawArch)(part("chart"), day), drawDome(part("dome"), day)];
  move();
  return true;
}

function move() {
  const index = Number(part("time").value);
  for (const mover of movers) mover(index);
  part("reading").textContent = readingAt(day, index);
  part("time").setAttribute("aria-valuetext", part("reading").textContent);
}

part("time").addEventListener("input", move);
part("date").addEventListener("input", changeDate);
connect({
  "ui/notifications/tool-input": (input) => (callArguments = input.arguments ?? {}),
  "ui/notifications/tool-result": receive,
  "ui/notifications/tool-cancelled": () => warn("The call was cancelled."),
});
