// Uses the view as a person would, against the real server, and prints what was on the screen.
// Leaves a screenshot of each stage in the working folder.
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { connect } from "./connect.js";

const [executablePath, callText, meta, ...target] = process.argv.slice(2);
const call = JSON.parse(callText);
const client = await connect(target);
const { _meta } = (await client.listTools()).tools.find((tool) => tool.name === call.name);
const html = (await client.readResource({ uri: _meta.ui.resourceUri })).contents[0].text;
const host = await build({ entryPoints: [`${import.meta.dirname}/host_page.js`], bundle: true, write: false });

const browser = await chromium.launch({ executablePath, args: ["--disable-background-networking"] });
const page = await browser.newPage({ viewport: { width: 780, height: 560 } });
const seen = { calls: [], requests: [], errors: [] };
page.on("request", (request) => seen.requests.push(request.url()));
page.on("pageerror", (error) => seen.errors.push(error.message));
await page.exposeFunction("callTool", (params) => {
  seen.calls.push(params);
  return client.callTool(params);
});
await page.addScriptTag({ content: host.outputFiles[0].text });
const result = await client.callTool(call);
if (meta === "dropped") delete result._meta;
await page.evaluate((given) => window.embed(...given), [html, call, result]);
const view = page.frames()[1];

async function look(stage) {
  seen[stage] = await view.evaluate(() => {
    const at = (selector, ...names) => names.map((name) => Number(document.querySelector(selector).getAttribute(name)));
    return {
      text: document.body.innerText,
      images: document.images.length,
      skylines: document.querySelectorAll(".skyline").length,
      layers: [...document.querySelectorAll(".shapes")].map((layer) => layer.getAttribute("class")),
      sun: at("#dome .sun", "cx", "cy"),
      shadow: at("#dome .shadow", "x2", "y2"),
      paper: getComputedStyle(document.body).backgroundColor,
      overflows: document.documentElement.scrollWidth > innerWidth,
    };
  });
  await page.screenshot({ path: `${stage}.png`, fullPage: true });
}

await view.waitForSelector("#dome .sun");
await look("arrived");

await view.focus("#time");
for (let press = 0; press < 18; press++) await page.keyboard.press("ArrowRight");
await look("moved");

const summer = await view.textContent("#events");
await view.fill("#date", "2024-12-21");
await view.waitForFunction((old) => document.getElementById("events").textContent !== old, summer);
await look("redated");

await page.setViewportSize({ width: 340, height: 760 });
await page.evaluate(() => window.bridge.setHostContext({ theme: "dark" }));
await view.waitForFunction(() => document.documentElement.style.colorScheme === "dark" && innerWidth < 340);
await look("dark_phone");

await Promise.all([browser.close(), client.close()]);
console.log(JSON.stringify(seen));
