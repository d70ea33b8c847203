// Uses the view as a person would, and prints what was on the screen at each stage.
import { openView } from "./open_view.js";

const { page, view, look, settled, finish } = await openView();
await look("arrived");

await view.focus("#time");
for (let press = 0; press < 18; press++) await page.keyboard.press("ArrowRight");
await look("moved");

await view.fill("#date", "2024-12-21");
await settled();
await look("redated");

await page.setViewportSize({ width: 360, height: 640 });
await page.evaluate(() => window.bridge.setHostContext({ theme: "dark" }));
await view.waitForFunction(() => document.documentElement.style.colorScheme === "dark" && innerWidth < 360);
await look("dark_phone");
await finish();
