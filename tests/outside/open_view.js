// Opens the view in Chromium against the real server, as a host would after one call.
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { connect } from "./connect.js";

// `hold` may keep back the reply to a call that the view makes, as a slow host does.
export async function openView(hold = async () => {}) {
  const [executablePath, callText, meta, ...target] = process.argv.slice(2);
  const call = JSON.parse(callText);
  const client = await connect(target);
  const { _meta } = (await client.listTools()).tools.find((tool) => tool.name === call.name);
  const html = (await client.readResource({ uri: _meta.ui.resourceUri })).contents[0].text;
  const host = await build({ entryPoints: [`${import.meta.dirname}/host_page.js`], bundle: true, write: false });

  const browser = await chromium.launch({ executablePath, args: ["--disable-background-networking", "--lang=en-US"] });
  const page = await browser.newPage({ viewport: { width: 780, height: 560 }, locale: "en-US" });
  const seen = { calls: [], requests: [], errors: [] };
  page.on("request", (request) => seen.requests.push(request.url()));
  page.on("pageerror", (error) => seen.errors.push(error.message));
  await page.exposeFunction("callTool", async (params) => {
    seen.calls.push(params);
    const result = await client.callTool(params);
    await hold(params);
    return result;
  });
  await page.addScriptTag({ content: host.outputFiles[0].text });
  const result = await client.callTool(call);
  if (meta === "dropped") delete result._meta;
  await page.evaluate((given) => window.embed(...given), [html, call, result]);
  const view = page.frames()[1];
  await view.waitForSelector("#dome .sun", { state: "attached" });

  // Records what is on the screen, and leaves a screenshot in the working folder.
  async function look(stage) {
    seen[stage] = await view.evaluate(onScreen);
    await page.screenshot({ path: `${stage}.png`, fullPage: true });
  }
  const settled = () => view.waitForSelector("#view:not(.stale)");
  async function finish() {
    await Promise.all([browser.close(), client.close()]);
    console.log(JSON.stringify(seen));
  }
  return { page, view, look, settled, finish };
}

function onScreen() {
  const [one, all] = [(selector) => document.querySelector(selector), (selector) => [...document.querySelectorAll(selector)]];
  const at = (selector, ...names) => names.map((name) => Number(one(selector).getAttribute(name)));
  const span = (selector) => ["top", "bottom"].map((side) => one(selector).getBoundingClientRect()[side]);
  return {
    text: document.body.innerText,
    date: one("#date").value,
    isFaded: getComputedStyle(one("#view")).opacity < 1,
    images: document.images.length,
    labels: all("svg text").map((label) => label.textContent),
    skylines: all("#dome .skyline").length,
    layers: all("#dome .shapes").map((layer) => layer.getAttribute("class")),
    hiddenStretches: all("#chart .unseen").length,
    dimmedSuns: all(".sun.dimmed").length,
    sun: at("#dome .sun", "cx", "cy"),
    shadow: one("#dome .shadow").getAttribute("visibility") === "hidden" ? null : at("#dome .shadow", "x2", "y2"),
    paper: getComputedStyle(document.body).backgroundColor,
    overflows: document.documentElement.scrollWidth > innerWidth,
    spans: { chart: span("#chart"), slider: span("#time"), dome: span("#dome") },
  };
}
