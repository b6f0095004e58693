import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { drawnMarks, openReport, root } from "./pages.js";

test("the quickstart's report draws every chart, without a network or a complaint", async (t) => {
  const { page, complaints } = await openReport(t, { suite: join(root, "suites/quickstart.toml") });
  assert.deepEqual(complaints, []);
  const headline = await page.locator("header .chart").boundingBox();
  assert.ok(
    headline && headline.y + headline.height < 800,
    "the first chart is on the first screen",
  );
  const drawn = (await drawnMarks(page)).map(
    ({ kind, lines, points }) => `${kind} ${lines} ${points}`,
  );
  const count = (/** @type {RegExp} */ pattern) =>
    drawn.filter((chart) => pattern.test(chart)).length;
  assert.equal(drawn.at(-1), "critical-difference 9 0");
  for (const chart of [/^scores 8 8/, /^errors 8 /, /^peaks 8 /, /^atoms 6 0/, /^counts 8 0/])
    assert.equal(count(chart), 2, `${chart} in ${drawn}`);
  assert.equal(count(/^cost-\w+ 1 1\d$/), 6);
  assert.equal(count(/^fit 8 500$/), 1);
});

test("users' text stays text, and a run that stopped is still shown", async (t) => {
  const text = `=</script><img src=x onerror=alert(1)> "a" {{title}} & %_ \\ b.c[0]`;
  const column = `"${text.replaceAll('"', '""')}"`;
  const rows = Array.from({ length: 300 }, (_, n) => `${Math.sin(n)},${Math.sin(2 * n)}`);
  const { page, complaints } = await openReport(t, {
    width: 400,
    files: {
      "data.csv": [`${column},y`, ...rows].join("\n"),
      "suite.toml": `
        title = '${text}'
        description = '${text}'
        dataset = { file = 'data.csv', target = 'y', label = '${text}' }
        reference = { label = '${text}!', rmse = 0.5, source = '${text}' }
        algorithm = [
          { plugin = 'knlms', label = '${text}' },
          { plugin = 'probe', label = 'thrower', params = { fault = 'throw', at = 100 } },
          { plugin = 'probe', label = 'absent', params.fault = 'create' },
        ]`,
    },
  });
  assert.deepEqual(complaints, []);
  assert.equal(await page.locator("h1").textContent(), text);
  assert.equal(await page.locator("img, .problem b").count(), 0);
  assert.ok((await page.locator("[data-chart=fit] text").allTextContents()).includes(text));
  assert.equal(
    await page.locator(".ranking .problem").first().textContent(),
    "failed at sample 100: <b>broken</b> on purpose",
  );
  // Two runs stop, and the thrower leaves the scale before it does.
  assert.equal((await drawnMarks(page)).find(({ kind }) => kind === "errors")?.points, 3);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 400);
});

test("a perfect score on a constant target, or no score at all, still makes a page", async (t) => {
  for (const algorithm of [
    "{ plugin = 'persistence' }",
    "{ plugin = 'probe', params.fault = 'nan' }",
  ]) {
    const { complaints } = await openReport(t, {
      files: {
        "data.csv": "x,y\n1,0\n1,0\n1,0\n",
        "suite.toml": `dataset = { file = 'data.csv', target = 'y' }\nalgorithm = ${algorithm}`,
      },
    });
    assert.deepEqual(complaints, []);
  }
});

test("claims, searches and decorrelation are drawn, and tuning on test data is flagged", async (t) => {
  const { page, complaints } = await openReport(t, {
    files: {
      "suite.toml": `
        dataset = { generator = 'noisy-function', params.samples = 300 }
        tuning = { draws = 8, choose_on = 'test' }
        decorrelation.inputs = 500
        claim = { text = 'The mean wins', algorithm = 'mean', beats = 'chypass' }
        algorithm = [
          { plugin = 'chypass', tune = { step = true, coherence = true, update_size = [3, 0] } },
          { plugin = 'mean' },
        ]`,
    },
  });
  assert.deepEqual(complaints, []);
  assert.equal(await page.locator("main > :first-child td:first-child").textContent(), "fails");
  assert.equal(await page.locator(".ranking .problem").count(), 1);
  const marks = await drawnMarks(page);
  assert.deepEqual(
    marks.filter(({ kind }) => kind === "search").map(({ points }) => points),
    [9, 9, 9],
  );
  assert.equal(marks.find(({ kind }) => kind === "spread")?.lines, 1);
  assert.ok((marks.find(({ kind }) => kind === "heat")?.cells ?? 0) >= 16);
});

test("a sweep opens with its bit error rate, on a logarithmic axis", async (t) => {
  // Another test runs the whole of it.
  const whole = readFileSync(join(root, "suites/literature/b2-bit-error-rate.toml"), "utf8");
  const files = { "suite.toml": whole.replace("runs = 10", "runs = 2") };
  const { page, complaints } = await openReport(t, { files });
  assert.deepEqual(complaints, []);
  assert.deepEqual((await drawnMarks(page))[0], { kind: "ber", lines: 4, points: 24, cells: 0 });
  const labels = await page.locator("header .role-axis-label text").allTextContents();
  for (const tick of ["0.1", "0.01", "0.001"]) assert.ok(labels.includes(tick), tick);
  assert.equal(await page.locator("#overall").count(), 0);
});
