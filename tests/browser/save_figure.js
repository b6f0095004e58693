// Saves the quickstart's first learning curves as a reader would, for the README.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { download, openReport, root } from "./pages.js";

/** @type {Function[]} */
const cleanUps = [];
const { page } = await openReport(
  { after: (cleanUp) => void (cleanUp && cleanUps.push(cleanUp)) },
  { suite: join(root, "suites/quickstart.toml") },
);
writeFileSync(join(root, "docs/quickstart.svg"), (await download(page, "errors", "SVG")).bytes);
for (const cleanUp of cleanUps) await cleanUp();
