import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { drawnMarks, eventually, openPage, openReport } from "./pages.js";

const range = (/** @type {number} */ count) => [...Array(count).keys()];
const problem = (/** @type {number} */ i) =>
  `{ generator = 'noisy-function', params = { samples = 5000, noise = ${0.01 + i / 50} }, category = 'kind ${i % 3}' }`;
const algorithm = (/** @type {number} */ i) =>
  `{ plugin = 'nlms', label = 'step ${i}', params.step = ${0.01 + i / 30} }`;
const files = {
  "suite.toml": `dataset = [${range(20).map(problem)}]\nalgorithm = [${range(40).map(algorithm)}]`,
};

test("forty algorithms on twenty problems stay readable", async (t) => {
  const options = ["--with", "New <one>=qklms"];
  const { page, complaints, folder } = await openReport(t, { files, options });
  const drawn = () => page.locator(".chart svg").count();
  const chart = page.locator(".chart").last();
  const lines = async () => (await drawnMarks(page)).at(-1)?.lines ?? 0;

  await t.test("it opens with the newcomer, a heat map and one chart", async () => {
    assert.ok(statSync(join(folder, "report.html")).size < 10e6);
    assert.match(await page.locator(".findings").innerText(), /New <one> is 1st of 41/);
    assert.equal(await page.locator("header .gaps td[style]").count(), 41 * 20);
    assert.match(await page.locator(".gaps .marked th").innerText(), /New <one>/);
    assert.equal(await page.locator("header [data-chart=accuracy-cost] svg").count(), 1);
    assert.equal(await drawn(), 1);
    assert.match(await page.locator("header .key").innerText(), /dB/);
  });

  await t.test("no names overlap in the chart of cost", async () => {
    const boxes = await page
      .locator("[data-chart=accuracy-cost] .role-mark text")
      .evaluateAll((names) => names.map((name) => name.getBoundingClientRect().toJSON()));
    assert.ok(boxes.length >= 5);
    for (const [i, a] of boxes.entries()) {
      for (const b of boxes.slice(i + 1))
        assert.ok(a.right <= b.left || b.right <= a.left || Math.abs(a.y - b.y) >= 11);
    }
  });

  await t.test("the heat map sorts by a problem", async () => {
    const heading = page.locator(".gaps th[scope=col] button").nth(2);
    await heading.dblclick();
    assert.equal(await page.locator(".gaps tbody th").last().innerText(), "New <one>");
  });

  await t.test("a chart is drawn as it comes into view, with the leaders alone", async () => {
    await chart.scrollIntoViewIfNeeded();
    await chart.locator("svg").waitFor();
    assert.ok((await drawn()) < 6);
    assert.ok((await lines()) >= 4 && (await lines()) <= 7);
  });

  await t.test("the reader can ask for the others, in one chart, and undo that", async () => {
    const legend = page.locator(".legend").last();
    await legend.getByText("more…").click();
    await legend.getByText("Draw all").click();
    await chart.locator(".mark-line.role-mark path").nth(40).waitFor({ state: "attached" });
    assert.equal(await lines(), 41);
    assert.equal((await drawnMarks(page)).filter((chart) => chart.lines > 7).length, 1);
    await legend.getByText("Draw fewer").press("Enter");
    await eventually(lines, (count) => count >= 4 && count <= 7);
  });

  assert.deepEqual(complaints, []);
});

test("on a phone, a site opens with who leads, and the keyboard reaches a board's charts", async (t) => {
  const commands = [
    ["run", "suite.toml", "--no-cache", "--out", "league"],
    ["run", "small.toml", "--no-cache", "--out", "small"],
    ["publish", "league", "small", "--site", "site"],
  ];
  const { page, complaints } = await openPage(t, commands, "site/index.html", {
    files: {
      "suite.toml": `title = 'League'\n${files["suite.toml"].replaceAll("5000", "300")}`,
      "small.toml": "title = 'Small'\ndataset.generator = 'lorenz'\nalgorithm.plugin = 'rls'",
    },
    width: 390,
  });
  const size = await page.locator("html").evaluate((all) => [all.scrollWidth, all.scrollHeight]);
  assert.ok(size[0] === 390 && Number(size[1]) < 3000, String(size));
  const findings = (await page.locator(".findings").allInnerTexts()).join();
  assert.match(findings, /mean rank/);
  assert.match(findings, /rls/);
  assert.equal(await page.locator("table:visible").count(), 1);
  assert.equal(await page.locator(".standings:visible tbody tr").count(), 10);

  const boards = page.locator(".boards", { hasText: "League (20" });
  await boards.locator("> summary").press("Enter");
  await boards.locator("details > summary").nth(2).press("Enter");
  assert.equal(await page.locator(".leaderboard:visible tbody tr").count(), 40);
  await boards.locator("details[open] .caption a").last().press("Enter");
  await page.locator("#dataset-3 .chart svg").waitFor();
  assert.deepEqual(complaints, []);
});
