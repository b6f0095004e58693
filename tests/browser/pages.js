// Runs suites, and opens their reports in a Chromium that has no network.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("../..", import.meta.url));
const build = resolve(process.env.KAFBENCH_BUILD ?? join(root, "build"));

function findChromium() {
  const candidates = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) =>
      ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
    );
  const found = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!found) throw new Error("Chromium is not on PATH; install it, or set CHROMIUM");
  return found;
}

/**
 * @typedef {Pick<import("node:test").TestContext, "after">} Test cleans up when it ends
 * @typedef {{files?: Record<string, string>, width?: number} & import("playwright-core").BrowserContextOptions} Settings
 */

/**
 * @param {Test} test
 * @param {{suite?: string, options?: string[]} & Settings} settings
 *   a suite's path, or else files that include suite.toml
 */
export function openReport(test, { suite = "suite.toml", options = [], ...settings }) {
  const plugins = ["--plugin-dir", join(build, "fixtures/probe")];
  const run = ["run", suite, "--no-cache", "--out", ".", ...plugins, ...options];
  return openPage(test, [run], "report.html", settings);
}

/**
 * Runs kafbench in a new folder, and opens a page that it wrote there.
 * @param {Test} test
 * @param {string[][]} commands
 * @param {string} path
 * @param {Settings} settings
 */
export async function openPage(test, commands, path, { files = {}, width = 1100, ...context }) {
  const folder = mkdtempSync(join(tmpdir(), "kafbench-browser-"));
  test.after(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  for (const words of commands) {
    const run = spawnSync(join(build, "bin/kafbench"), words, { cwd: folder, encoding: "utf8" });
    if (run.status !== 0 && run.status !== 1) throw new Error(run.stderr);
  }

  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-background-networking", "--disable-component-update", "--disable-sync"],
  });
  test.after(() => browser.close());
  const page = await browser.newPage({
    offline: true,
    viewport: { width, height: 900 },
    ...context,
  });
  const address = pathToFileURL(join(folder, path)).href;
  const siteReports = new URL("reports/", address).href;

  /** @type {string[]} anything on the console, and any request but for the page or a report that it lists */
  const complaints = [];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(String(error)));
  page.on("request", (request) => {
    const url = request.url();
    const isLinked = request.isNavigationRequest() && url.startsWith(siteReports);
    if (url !== address && !isLinked && !url.startsWith("blob:")) complaints.push(url);
  });
  await page.goto(address);
  if (context.javaScriptEnabled !== false && path.endsWith("report.html"))
    await page
      .waitForSelector("html[data-state=drawn]")
      .catch(() => complaints.push("never drawn"));
  return { page, complaints, folder };
}

/**
 * Presses a download button under the first chart of a kind.
 * @param {import("playwright-core").Page} page
 * @param {string} kind
 * @param {"SVG" | "PNG"} format
 */
export async function download(page, kind, format) {
  const started = page.waitForEvent("download");
  await page.locator(`[data-chart=${kind}] + .tools`).first().getByText(format).click();
  const file = await started;
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

/**
 * For each chart: its kind, and how many lines, points and cells it shows.
 * @param {import("playwright-core").Page} page
 */
export function drawnMarks(page) {
  return page.locator(".chart").evaluateAll((charts) =>
    charts.map((chart) => {
      const count = (/** @type {string} */ kind) =>
        [...chart.querySelectorAll(`.role-mark.mark-${kind} path`)].filter(
          (mark) => mark.getBoundingClientRect().width + mark.getBoundingClientRect().height > 0,
        ).length;
      return {
        kind: chart.getAttribute("data-chart"),
        lines: count("line"),
        points: count("symbol"),
        cells: count("rect"),
      };
    }),
  );
}

/**
 * The numbers along an axis of the first chart of a kind.
 * @param {import("playwright-core").Page} page
 * @param {string} kind
 * @param {0 | 1} axis x or y
 */
export async function ticks(page, kind, axis) {
  const labels = page.locator(`[data-chart=${kind}] .role-axis-label`).nth(axis).locator("text");
  return (await labels.allTextContents()).map((text) =>
    Number(text.replaceAll(",", "").replace("−", "-")),
  );
}

/**
 * Waits for the charts to be drawn again, until what is read from them passes.
 * @template T
 * @param {() => Promise<T>} read
 * @param {(value: T) => unknown} passes
 */
export async function eventually(read, passes) {
  for (let tries = 0; ; ++tries) {
    const value = await read();
    if (passes(value)) return value;
    if (tries === 300) throw new Error(`${JSON.stringify(value)} never passed ${passes}`);
    await new Promise((resume) => setTimeout(resume, 100));
  }
}
