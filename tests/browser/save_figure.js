// Saves the top of a report as a reader sees it, for the README.
import { join } from "node:path";
import { openReport, root } from "./pages.js";

/** @type {Function[]} */
const cleanUps = [];
const { page } = await openReport(
  { after: (cleanUp) => void (cleanUp && cleanUps.push(cleanUp)) },
  { suite: join(root, "suites/quickstart.toml"), width: 1000 },
);
const chart = await page.locator("header .chart").boundingBox();
await page.screenshot({
  path: join(root, "docs/report.png"),
  clip: { x: 0, y: 25, width: 1000, height: (chart?.y ?? 0) + (chart?.height ?? 0) - 20 },
});
for (const cleanUp of cleanUps) await cleanUp();
