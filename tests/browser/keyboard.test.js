// A reader's jobs, without a pointer and on a screen of 390 pixels.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { download, drawnMarks, eventually, openPage, openReport, ticks } from "./pages.js";

const suite = `
  dataset = { generator = 'channel-switch', params.samples = 1000 }
  report = { error = 'mse', smoothing = 1 }
  algorithm = [
    { plugin = 'nlms', label = 'Linear' },
    { plugin = 'krls-t', label = 'Kernel' },
    { plugin = 'mean', label = 'Cheapest' },
  ]`;

test("on a phone, the keyboard reads, zooms, sorts and hides", async (t) => {
  const { page, complaints, folder } = await openReport(t, {
    files: { "suite.toml": suite },
    width: 390,
  });
  const errors = page.locator("[data-chart=errors]");
  const tip = page.getByRole("tooltip");
  /** @type {(key: string, pattern: RegExp) => Promise<string>} */
  const read = async (key, pattern) => {
    await page.keyboard.press(key);
    return eventually(
      async () => (await tip.allTextContents()).join(),
      (text) => pattern.test(text),
    );
  };
  const span = async () => {
    const all = await ticks(page, "errors", 0);
    return Math.max(...all) - Math.min(...all);
  };

  await t.test("Tab reaches a chart, and the arrows read and mark its points", async () => {
    for (let i = 0; i < 4; ++i) await page.keyboard.press("Tab");
    assert.equal(await errors.and(page.locator(":focus")).count(), 1);
    await read("ArrowRight", /^Linear/);
    const text = await read("End", /^LinearSample 99\d,/);
    const stored = readFileSync(join(folder, "curves.csv"), "utf8");
    const power = Number(stored.match(`Linear,learning,${text.match(/\d+/)},([^,]*)`)?.[1]);
    assert.ok(Math.abs(Number(text.split(" ").at(-1)) - 10 * Math.log10(power)) < 0.01, text);
    const [marker, chart] = [
      await page.locator(".marker").boundingBox(),
      await errors.boundingBox(),
    ];
    assert.ok(marker && chart && marker.x > chart.x + 0.9 * chart.width);
    await read("ArrowDown", /^KernelSample 99\d,/);
  });

  await t.test("+ zooms about that point, and 0 zooms out and leaves no tooltip", async () => {
    for (const key of "+++") await page.keyboard.press(key);
    await eventually(span, (samples) => samples > 0 && samples <= 125);
    assert.ok((await ticks(page, "errors", 0)).every((tick) => tick >= 870));
    await page.keyboard.press("0");
    await eventually(span, (samples) => samples >= 500);
    assert.equal(await page.locator(".marker, .tooltip").count(), 0);
  });

  await t.test("the ranking sorts by time, and keeps its names in view", async () => {
    const table = page.locator(".ranking");
    await table.getByRole("button", { name: "Time" }).press("Enter");
    const times = await table
      .locator("tbody td:last-child")
      .evaluateAll((cells) => cells.map((cell) => Number(cell.dataset.order)));
    assert.ok(times.length === 3 && times.every((time, i) => time >= (times[i - 1] ?? 0)));
    assert.ok(await table.evaluate((element) => (element.parentElement?.scrollLeft ?? 0) > 200));
    const name = await table.locator("tbody th").first().boundingBox();
    assert.ok(name && name.x >= 0 && name.x + name.width < 250);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
  });

  await t.test("a hidden algorithm leaves no ring, name or room, in a file either", async () => {
    const cost = "cost-multiplications";
    const points = async () => (await drawnMarks(page)).find(({ kind }) => kind === cost)?.points;
    const before = Number(await points());
    assert.ok(Math.min(...(await ticks(page, cost, 0))) < 5);
    await page.locator(".legend").first().getByText("Cheapest").press("Enter");
    await eventually(points, (count) => count === before - 2);
    assert.ok(Math.min(...(await ticks(page, cost, 0))) > 5);
    await page.locator(".chart").getByText("Cheapest").first().waitFor({ state: "detached" });
    for (const kind of ["scores", cost]) {
      const svg = (await download(page, kind, "SVG")).bytes.toString();
      assert.ok(svg.includes("Kernel") && !svg.includes("Cheapest"), kind);
    }
  });
  assert.deepEqual(complaints, []);
});

test("compare speaks in the target's units, and the reader chooses the days", async (t) => {
  let seed = 1;
  const noise = () => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5;
  const heat = Array.from({ length: 1500 }, noise);
  const rows = heat.map((value, n) => {
    const time = new Date(Date.UTC(2024, 0, 1, n)).toISOString().slice(0, 16);
    return `${time},${value},${500 + 100 * (heat[n - 2] ?? 0) + 10 * noise()}`;
  });
  const command = ["compare", "data.csv", "--target", "load", "--no-cache", "--out", "."];
  const { page, complaints } = await openPage(t, [command], "report.html", {
    files: { "data.csv": `time,heat,load\n${rows.join("\n")}` },
    width: 390,
    timezoneId: "America/Denver",
  });
  // Uniform noise of width 10 has a deviation of 2.89, and the load one of 29.
  const finding = await page.locator(".findings").first().innerText();
  assert.match(finding, /typical error is (2\.[89]|3\.0)\d, in the units of load/);
  assert.match(finding, /(89|90)% less than the 2\d\.\d of the naive guess/);
  assert.match(finding, /heat 2 hours earlier/);
  assert.doesNotMatch(finding, /dB|multiplications/);
  assert.match(await page.locator("header .legend").innerText(), /Actual/);

  const chart = page.locator("[data-chart=predictions]");
  const day = async (/** @type {RegExp} */ pattern) => {
    const read = async () => {
      await chart.press("Home");
      return (await page.getByRole("tooltip").allTextContents()).join();
    };
    await eventually(read, (text) => pattern.test(text));
  };
  await page.getByLabel("From", { exact: true }).fill("2024-02-01T00:00");
  await page.locator(".stretch input").nth(1).fill("2024-02-03T00:00");
  await day(/^Actual2024-02-01, /);
  await page.getByRole("button", { name: "Later" }).press("Enter");
  await day(/^Actual2024-02-03, /);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
  assert.deepEqual(complaints, []);
});
