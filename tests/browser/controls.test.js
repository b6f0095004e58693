import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { download, drawnMarks, openReport, ticks } from "./pages.js";

const files = {
  "suite.toml": `
    dataset = { generator = 'channel-switch', params.samples = 1000 }
    algorithm = [
      { plugin = 'nlms', label = 'B <&>', color = '#0072B2' },
      { plugin = 'knlms', label = 'C', color = '#D55E00', sweep.coherence = [0.5, 0.7, 0.9] },
      { plugin = 'mean', label = 'A' },
      { plugin = 'probe', label = 'D', params = { predicts = 'width', width = 1e100 } },
    ]`,
};

test("a reader can sort, hide, point, zoom and download", async (t) => {
  const { page, complaints } = await openReport(t, { files });
  const errors = page.locator("[data-chart=errors]");

  await t.test("a heading sorts by text or by value, then in reverse", async () => {
    const initials = async (table = "") =>
      (await page.locator(`${table} tbody th`).allTextContents()).map((name) => name[0]).join("");
    await page.locator(".ranking").getByRole("button", { name: "Algorithm" }).click();
    assert.equal(await initials(".ranking"), "ABCCCD");
    const count = page.locator(".cost").getByRole("button", { name: "Multiplications" });
    await count.click();
    assert.equal(await initials(".cost"), "ABCCCD");
    await count.click();
    assert.equal(await initials(".cost"), "CCCBAD");
  });

  await t.test("a run that blew up is marked, and does not flatten the axes", async () => {
    assert.ok(Math.max(...(await ticks(page, "errors", 1))) < 30);
    assert.ok(Math.max(...(await ticks(page, "scores", 0))) < 2);
    assert.equal((await drawnMarks(page)).find(({ kind }) => kind === "errors")?.points, 1);
    assert.equal((await drawnMarks(page)).find(({ kind }) => kind === "scores")?.points, 6);
  });

  await t.test("a sweep is one curve beside the Pareto front", async () => {
    assert.equal(
      (await drawnMarks(page)).find(({ kind }) => kind === "cost-multiplications")?.lines,
      2,
    );
  });

  await t.test("a name in one legend hides its series in every chart", async () => {
    /** @type {ReportData} */
    const { series } = JSON.parse((await page.locator("#chart-data").textContent()) ?? "");
    // Its own colour, and a shade for each point of its sweep.
    const colours = series.filter(({ label }) => label[0] === "C").map(({ colour }) => colour);
    assert.equal(new Set(colours).size, 4);
    const painted = colours.map((colour) => `[stroke="${colour}"], [fill="${colour}"]`);
    const marks = page.locator(`.chart .role-mark :is(${painted})`);
    const before = await marks.count();
    assert.ok(before > 20);
    const names = page.locator(".legend").getByRole("button", { name: "C", exact: true });
    await names.last().click();
    await marks.first().waitFor({ state: "detached" });
    assert.equal(await marks.count(), 0);
    const { bytes } = await download(page, "errors", "SVG");
    assert.ok(!colours.some((colour) => bytes.includes(colour)));
    await names.first().click();
    await marks.nth(before - 1).waitFor({ state: "attached" });
  });

  await t.test("the pointer names a point", async () => {
    // Scrolling takes a tooltip away, so it must be over first.
    await page.locator("[data-chart=scores]").scrollIntoViewIfNeeded();
    await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(drawn)));
    await page.locator('[data-chart=scores] .mark-symbol [fill="#0072B2"]').hover();
    assert.match(
      (await page.getByRole("tooltip").textContent()) ?? "",
      /^B <&>RMSE 0\.\d+ \(0\.\d+ to/,
    );
  });

  await t.test("a drag zooms in, and a button zooms out", async () => {
    await errors.scrollIntoViewIfNeeded();
    const { x = 0, y = 0, width = 0 } = (await errors.boundingBox()) ?? {};
    await page.mouse.move(x + 0.5 * width, y + 100);
    await page.mouse.down();
    await page.mouse.move(x + 0.6 * width, y + 100);
    await page.mouse.up();
    await errors.getByText("520", { exact: true }).waitFor();
    assert.ok((await ticks(page, "errors", 0)).every((tick) => tick > 450 && tick < 600));
    await page.getByRole("button", { name: "Reset zoom" }).click();
    await errors.getByText("900", { exact: true }).waitFor();
  });

  await t.test("a figure downloads with its legend, as SVG and as PNG", async () => {
    const svg = await download(page, "errors", "SVG");
    assert.equal(svg.name, "dataset-1-errors.svg");
    assert.match(svg.bytes.toString(), /^<svg[^]*>B &lt;&amp;&gt;</);
    const png = await download(page, "cost-time", "PNG");
    assert.equal(png.bytes.toString("latin1", 1, 4), "PNG");
    assert.ok(png.bytes.readUInt32BE(16) > 1800 && png.bytes.length > 20000);
  });
  assert.deepEqual(complaints, []);
});

test("on a phone in dark mode, the page fits and the charts' text is light", async (t) => {
  const { page, complaints } = await openReport(t, { files, width: 360, colorScheme: "dark" });
  assert.deepEqual(complaints, []);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  const red = (selector = "", property = "") =>
    page
      .locator(selector)
      .first()
      .evaluate(
        (element, name) => parseInt(getComputedStyle(element).getPropertyValue(name).slice(4)),
        property,
      );
  assert.ok((await red("html", "background-color")) < 50);
  assert.ok((await red(".role-axis-label text", "fill")) > 200);
});

test("without JavaScript, the findings and the tables read", async (t) => {
  const { page } = await openReport(t, { files, javaScriptEnabled: false });
  assert.match(await page.locator(".findings").innerText(), /has the lowest RMSE/);
  assert.equal(await page.locator(".ranking tbody tr:visible").count(), 6);
  assert.equal(await page.locator("button:visible, figure:visible").count(), 0);
});

test("20 algorithms over a million samples fit in 5 MB, with the transient and a spike", async (t) => {
  const rows = Array.from({ length: 1e6 }, (_, n) => {
    const x = Math.sin(n);
    return `${x.toFixed(3)},${(2 * x + 0.1 * Math.sin(n * n) + (n === 654321 ? 3 : 0)).toFixed(3)}`;
  });
  const algorithms = Array.from(
    { length: 20 },
    (_, i) => `{ plugin = 'lms', params.step = ${(i + 1) / 200} }`,
  );
  const { page, complaints, folder } = await openReport(t, {
    files: {
      "data.csv": `x,y\n${rows.join("\n")}`,
      "suite.toml": `dataset = { file = 'data.csv', target = 'y' }\nalgorithm = [${algorithms}]`,
    },
  });
  assert.deepEqual(complaints, []);
  const { size } = statSync(join(folder, "report.html"));
  t.diagnostic(`${size} bytes`);
  assert.ok(size < 5e6);
  /** @type {ReportData} */
  const { charts } = JSON.parse((await page.locator("#chart-data").textContent()) ?? "");
  const [errors, , peaks] = charts.filter((chart) => chart.kind === "plot");
  assert.ok(errors && peaks);
  // The error falls from about 0 dB to −26 dB in the first few thousand samples, and the spike is
  // 3² against a variance of 2.
  const curve =
    errors.traces[0]?.points.filter(([x, y]) => x < 2000 && y !== null && y > -20) ?? [];
  assert.ok(curve.length > 10 && errors.y.domain[1] > 0);
  const level = peaks.traces[0]?.points.find(([x]) => x === 654321)?.[1] ?? NaN;
  assert.ok(Math.abs(level - 6.5) < 0.5 && level < peaks.y.domain[1]);
  await page.locator("[data-chart=errors] + .tools").getByText("Log samples").click();
  await page.locator("[data-chart=errors]").getByText("100", { exact: true }).waitFor();
});

test("predictions are drawn over their dates, and zoom to the hour", async (t) => {
  const rows = Array.from({ length: 300 }, (_, n) => {
    const time = new Date(Date.UTC(2024, 1, 20, n)).toISOString();
    return `${time},${Math.sin(n * n)},${Math.sin(n / 4) + Math.sin(n * n)}`;
  });
  const { page, complaints } = await openReport(t, {
    files: {
      "data.csv": `when,<x>,y\n${rows.join("\n")}`,
      "suite.toml": `dataset = { file = 'data.csv', target = 'y', time = 'when', inputs = ['<x>', 'y[n-1]'] }
        algorithm = { plugin = 'rls', tune = true }`,
    },
    timezoneId: "Asia/Tokyo",
  });
  const chart = page.locator("[data-chart=predictions]");
  await chart.getByText("March", { exact: true }).waitFor();
  await page.locator("[data-chart=inputs]").getByText("<x>", { exact: true }).waitFor();
  await chart.scrollIntoViewIfNeeded();
  const box = await chart.boundingBox();
  assert.ok(box);
  await page.mouse.move(box.x + 300, box.y + 100);
  await page.mouse.down();
  await page.mouse.move(box.x + 420, box.y + 100);
  await page.mouse.up();
  await chart.getByText("12:00").first().waitFor();
  assert.deepEqual(complaints, []);
});
