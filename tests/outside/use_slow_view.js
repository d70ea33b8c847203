// Types dates into the view behind a slow host, and prints what was on the screen at each stage.
// Every reply comes 250 ms late, and not before this script lets it go, so the order is certain.
import { setTimeout as sleep } from "node:timers/promises";
import { openView } from "./open_view.js";

const held = new Map();
const { page, view, look, settled, finish } = await openView(async ({ arguments: { date } }) => {
  await sleep(250);
  await new Promise((resolve, reject) => held.set(date, { resolve, reject }));
});

async function asked(date) {
  for (let tries = 0; !held.has(date); tries++) {
    if (tries > 1000) throw new Error(`The view never asked for ${date}.`);
    await sleep(20);
  }
  return held.get(date);
}

async function reply(date) {
  (await asked(date)).resolve();
  await sleep(250);
}

// The field reads month, day, year. The reply for 15 March comes in the middle of the year.
await view.focus("#date");
await page.keyboard.type("03");
await asked("2024-03-15");
await page.keyboard.type("2020");
await reply("2024-03-15");
await look("typing");
await page.keyboard.type("26");
await asked("2026-03-20");
await look("pending");
await reply("2026-03-20");
await settled();
await look("typed");

await view.fill("#date", "2024-09-01");
await asked("2024-09-01");
await view.fill("#date", "2024-12-21");
await reply("2024-12-21");
await settled();
await reply("2024-09-01");
await look("overtaken");

// On the way to 31 February, the field holds the 21st, whose reply then comes.
await view.evaluate(() => document.activeElement.blur());
await view.click("#date", { position: { x: 10, y: 16 } });
await page.keyboard.type("02");
await asked("2024-02-21");
await page.keyboard.type("31");
await reply("2024-02-21");
await look("impossible");

await view.fill("#date", "2024-12-21");
await look("restored");

await view.fill("#date", "2025-01-01");
(await asked("2025-01-01")).reject(new Error("The host is offline"));
await view.waitForFunction(() => !document.getElementById("status").textContent.startsWith("Fetching"));
await look("failed");
await finish();
