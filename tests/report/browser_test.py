"""Drives the report, and measures a plot's lettering, in Chromium: browser_test.py MCSPLICER"""

import csv
import itertools
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "scripts" / "lib"))
import chromium  # noqa: E402

DATA = ROOT / "data"
SKIPPED = 77
TAB, ENTER, ESCAPE = "\ue004", "\ue007", "\ue00c"
ODD_NAMES = ["<script>x</script>&", "</script>", "../x"]


def run(*arguments):
    subprocess.run([program, *arguments, "--quiet"], cwd=folder, check=True)


def table(name):
    with open(folder / name) as lines:
        return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))


def setUpModule():
    global browser, folder
    folder = Path(unittest.enterModuleContext(tempfile.TemporaryDirectory()))
    run("quant", "-a", DATA / "genes.gtf", "-o", "usage.tsv", "--events", "events.tsv",
        "--summary", "summary.json", "--bootstraps", "20", *sorted(DATA.glob("*.bam")))
    run("diff", "--samples", DATA / "samples.csv", "--contrast", "condition,treated,control",
        "-o", "diff.tsv", "usage.tsv")
    run("report", "-o", "report.html", "--samples", DATA / "samples.csv",
        "summary.json", "diff.tsv", "events.tsv", "usage.tsv")
    run("run", "-a", DATA / "genes.gtf", "--samples", DATA / "samples.csv", "--contrast",
        "condition,treated,control", "-o", "study")
    browser = unittest.enterModuleContext(chromium.start())


def find(selector):
    return browser.find_element("css selector", selector)


def texts(selector):
    return browser.execute_script(
        "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)", selector)


def heading(title):
    return browser.find_element("xpath", f"//thead//button[text()='{title}']")


def column(title):
    return texts(f"#row-body td:nth-child({texts('#row-heads th').index(title) + 1})")


def numbers(cells):
    return [float(cell.replace("−", "-")) for cell in cells if cell != "NA"]


def press(keys):
    browser.switch_to.active_element.send_keys(keys)


def show(page, width=1200):
    chromium.resize(browser, width)
    chromium.requests(browser)
    chromium.open_report(browser, folder / page)


class Report(unittest.TestCase):
    def tearDown(self):
        self.assertEqual(browser.get_log("browser"), [])

    def assert_shown_as(self, shown, exact):
        self.assertEqual(len(shown), len(exact))
        for a, b in zip(shown, exact):
            self.assertAlmostEqual(a, float(b), delta=0.00501)

    def test_loads_whole_and_asks_for_nothing_else(self):
        show("report.html")
        asked = [url for url in chromium.requests(browser) if not url.startswith("data:")]
        self.assertEqual(asked, [(folder / "report.html").resolve().as_uri()])
        self.assertEqual(len(texts("#quality-rows tr")), 6)
        self.assertIn("reverse-stranded", find("#quality-rows").text)
        self.assertEqual([name[:-1] for name in texts("#tree .leaf")],
                         3 * ["control"] + 3 * ["treated"])
        significant = sum(q < 0.05 for q in numbers(row["q_value"] for row in table("diff.tsv")))
        self.assertIn(f"diff.tsv: {significant} of", find("#volcano-caption").text)
        self.assertFalse(find("#left-out").is_displayed())

    def test_a_study_opens_on_its_ranked_changes_and_the_first_ones_picture(self):
        show("study/report.html")
        called = [row for row in table("study/changes.tsv") if float(row["q_value"]) < 0.05]
        self.assertEqual(find("section").get_attribute("id"), "changes")
        self.assertIn("treated against control", find("#question").text)
        self.assertEqual(texts("#change-body button"), [row["gene_name"] for row in called])
        self.assertLess(find("#change img").location["y"], 900)
        self.assertGreater(find("#change img").get_property("naturalWidth"), 0)
        find("#change-body tr:nth-child(2)").click()
        self.assertIn(called[1]["description"], find("#change img").get_attribute("alt"))
        self.assert_shown_as(numbers(texts("#change td:nth-child(3)")),
                             [row["psi"] for row in table("study/events.tsv")
                              if row["event_id"] == called[1]["event_id"]])
        self.assertIn(called[1]["transcript_id"], texts("#change dd"))
        show("study/report.html", width=360)
        self.assertLessEqual(find("html").get_property("scrollWidth"), 360)

    def test_what_passes_the_filters_is_exported(self):
        def exported(button, name):
            find(button).click()
            for _ in range(100):
                if (folder / "saved" / name).exists():
                    break
                time.sleep(0.05)
            return table(f"saved/{name}")

        show("study/report.html")
        browser.execute_cdp_cmd("Browser.setDownloadBehavior",
                                {"behavior": "allow", "downloadPath": str(folder / "saved")})
        find("#change-new").click()
        new = [row for row in table("study/changes.tsv") if row["gene_name"] == "NOVEL1"]
        self.assertEqual(exported("#changes-save", "changes.tsv"), new)
        find("#max-q").send_keys("0.05")
        self.assertEqual({row["id"]: float(row["delta"])
                          for row in exported("#save", "usage.shown.tsv")},
                         {row["site_id"]: float(row["delta"])
                          for row in table("study/diff.usage.tsv")
                          if row["q_value"] != "NA" and float(row["q_value"]) <= 0.05})

    def test_search_finds_a_gene_or_a_stretch(self):
        show("report.html")
        sites = [row for row in table("diff.tsv") if row["gene_name"] == "SKIP1"]
        find("#search").send_keys("skip1")
        self.assertEqual(column("Gene"), len(sites) * ["SKIP1"])
        find("#search").clear()
        find("#search").send_keys("{chrom}:{position}-{position}".format(**sites[0]))
        self.assertEqual(column("Site"), ["{chrom}:{position}".format(**sites[0])])
        find("#search").send_keys("x")
        self.assertEqual(find("#matches").text, "No site matches.")

    def test_sorts_both_ways_and_filters(self):
        show("report.html")
        deltas = sorted(numbers(row["delta"] for row in table("diff.tsv")))
        heading("Change").click()
        self.assert_shown_as(numbers(column("Change"))[:5], deltas[::-1][:5])
        heading("Change").click()
        self.assert_shown_as(numbers(column("Change"))[:5], deltas[:5])
        find("#min-change").send_keys("0.2")
        self.assert_shown_as(numbers(column("Change")), [d for d in deltas if abs(d) >= 0.2])
        find("#only-new").click()
        self.assertEqual(column("Gene"), ["NOVEL1"])

    def test_a_click_shows_the_genes_sites_with_the_tables_values(self):
        show("report.html")
        find("#search").send_keys("SKIP1")
        find("#row-body td:nth-child(2)").click()
        self.assertTrue(find("#gene-name").text.startswith("SKIP1"))
        gene = [row for row in table("usage.tsv") if row["gene_name"] == "SKIP1"]
        self.assertEqual(len(texts(".tiles .estimate")), len(gene))
        rows = [row for row in gene if row["site_id"] == find("#chosen h3").text]
        self.assertEqual(texts("#chosen tbody th"), [row["sample"] for row in rows])
        self.assert_shown_as(numbers(texts("#chosen td:nth-child(3)")),
                             [row["usage"] for row in rows])
        self.assert_shown_as(numbers("–".join(texts("#chosen td:nth-child(4)")).split("–")),
                             [row[end] for row in rows for end in ("usage_low", "usage_high")])
        self.assertEqual([cell.replace(",", "") for cell in texts("#chosen td:nth-child(5)")],
                         [row["fragments_considered"] for row in rows])

    def test_events_have_their_own_rows(self):
        show("report.html")
        find("#table").send_keys("Events")
        find("#search").send_keys("SKIP1")
        psi = [float(row["psi"]) for row in table("events.tsv") if row["gene_name"] == "SKIP1"]
        self.assertEqual(column("Event"), ["chr1:2350–2801–2920–3501"])
        find("#row-body td:nth-child(2)").click()
        self.assert_shown_as(numbers(texts("#chosen td:nth-child(3)")), psi)
        self.assertFalse(find("#volcano").is_displayed())

    def test_comparisons_have_short_names_and_say_what_they_compare(self):
        (folder / "three.csv").write_text("sample,batch\n" + "".join(
            f"{group}{i},b{i}\n" for group in ("control", "treated") for i in (1, 2, 3)))
        (folder / "batch").mkdir()
        run("diff", "--samples", "three.csv", "--contrast", "batch", "-o", "batch/diff.tsv",
            "usage.tsv")
        run("report", "-o", "two.html", folder / "diff.tsv", folder / "batch/diff.tsv")
        show("two.html")
        self.assertEqual(texts("#comparison option"), [f"{folder.name}/diff.tsv", "batch/diff.tsv"])
        self.assertIn("treated minus control", find("#volcano-plot").text)
        find("#comparison").send_keys("batch")
        self.assertIn("highest group minus lowest", find("#volcano-plot").text)
        highest = [max(numbers(row[f"mean_b{i}"] for i in (1, 2, 3)))
                   for row in table("batch/diff.tsv") if row["mean_test"] != "NA"]
        heading("Highest").click()
        heading("Highest").click()
        self.assert_shown_as(numbers(column("Highest"))[:5], sorted(highest)[:5])

    def test_the_keyboard_alone_reaches_a_gene_and_comes_back(self):
        def tab_to(selector):
            for _ in range(40):
                press(TAB)
                if browser.switch_to.active_element == find(selector):
                    return
            self.fail(f"Tab does not reach {selector}")

        show("report.html")
        tab_to("#search")
        press("keep1")
        tab_to("#row-heads button")
        press(ENTER)
        self.assertEqual(find("#row-heads th").get_attribute("aria-sort"), "ascending")
        tab_to("#row-body button")
        press(ENTER)
        self.assertTrue(find("#gene-name").text.startswith("KEEP1"))
        press(ESCAPE)
        self.assertFalse(find("#gene").is_displayed())
        self.assertEqual(browser.switch_to.active_element, find("#row-body button"))

    def test_a_narrow_window_needs_no_sideways_scrolling(self):
        overflow = "return arguments[0].scrollWidth - arguments[0].clientWidth"
        show("report.html", width=360)
        self.assertLessEqual(browser.execute_script(overflow, find("html")), 0)
        find("#row-body button").click()
        self.assertLessEqual(browser.execute_script(overflow, find("#gene")), 0)

    def test_says_what_it_leaves_out(self):
        run("report", "-o", "short.html", "--max-rows", "2", "usage.tsv")
        show("short.html")
        sites = len({row["site_id"] for row in table("usage.tsv")})
        self.assertIn(f"holds 2 of {sites} sites. It leaves out {sites - 2} whose",
                      find("#left-out").text)
        find("#search").send_keys("LAST1")
        self.assertIn("leaves out all sites of LAST1", find("#matches").text)

    def test_odd_names_stay_text(self):
        for name in ("usage.tsv", "summary.json", "diff.tsv"):
            text = (folder / name).read_text()
            for odd, sample, gene in zip(ODD_NAMES, ("control1", "control2", "treated1"),
                                         ("SKIP1", "EITHER1", "NOVEL1")):
                text = text.replace(sample, odd).replace(gene, odd)
            (folder / f"odd.{name}").write_text(text)
        run("report", "-o", "odd.html", "--title", ODD_NAMES[0],
            "odd.usage.tsv", "odd.summary.json", "odd.diff.tsv")
        show("odd.html")
        self.assertEqual(find("h1").text, ODD_NAMES[0])
        find("#row-body button").click()
        for selector in ("#quality-rows th", "#tree .leaf", "#row-body button", "#chosen tbody th"):
            self.assertLessEqual(set(ODD_NAMES), set(texts(selector)), selector)
        self.assertEqual(len(texts("script")), 1)


def write_long_gene(samples, exons):
    """Every seventh exon is skipped, the more often the later the sample."""
    spans = [(1000 + 900 * i, 1000 + 900 * i + 60 + 37 * i % 130) for i in range(exons)]
    (folder / "long.gtf").write_text("".join(
        f'chr1\t.\texon\t{start + 1}\t{end}\t.\t+\t.\tgene_id "{ODD_NAMES[0]}"; '
        'transcript_id "T";\n' for start, end in spans))
    for sample in range(samples):
        lines = ["@HD\tVN:1.6\tSO:coordinate", "@SQ\tSN:chr1\tLN:1000000"]
        for i, (start, end) in enumerate(spans):
            reads = 20 * [f"{start + 1}\t60\t{end - start}M"]
            for step, copies in ((1, 100 + i), (2, (i % 7 == 3) * 10 * (1 + sample))):
                if i + step < exons:
                    reads += copies * [f"{end - 29}\t60\t30M{spans[i + step][0] - end}N30M"]
            lines += [f"r\t0\tchr1\t{read}\t*\t0\t0\t*\t*" for read in reads]
        (folder / f"long{sample}.sam").write_text("\n".join(lines) + "\n")


class Plot(unittest.TestCase):
    def test_no_labels_overlap_at_60_exons_and_12_samples(self):
        write_long_gene(12, 60)
        names = ODD_NAMES + [f"sample {i}" for i in range(9)]
        run("plot", "-a", "long.gtf", "--gene", ODD_NAMES[0], "-o", "long.svg", "--model",
            "junction", *(f"--sample={name}" for name in names),
            *(f"long{i}.sam" for i in range(12)))
        browser.get((folder / "long.svg").as_uri())
        self.assertEqual(find("svg").get_dom_attribute("width"), "180mm")
        self.assertLessEqual(float(find("svg").get_dom_attribute("height")[:-2]), 240)
        self.assertEqual(texts(".track > title"), names)
        self.assertEqual(texts("script"), [])
        self.assertEqual(len(texts(".junction")), 12 * (59 + 8))
        # Text has air above and below its glyphs, so the height is that of the digits.
        page_width, boxes = browser.execute_script("""
            return [document.documentElement.viewBox.baseVal.width,
              [...document.querySelectorAll('text')].map((text) => {
                const [{x, width}, y] = [text.getBBox(), Number(text.getAttribute('y'))];
                const top = y - 0.8 * text.getAttribute('font-size');
                return [x, x + width, top, y, text.textContent];
              })]""")
        self.assertEqual([box for box in boxes if box[0] < 0 or box[1] > page_width], [])
        self.assertEqual([(a, b) for a, b in itertools.combinations(boxes, 2)
                          if a[0] < b[1] and b[0] < a[1] and a[2] < b[3] and b[2] < a[3]], [])


if __name__ == "__main__":
    if missing := chromium.missing_piece():
        print(f"Skipped: the browser tests need {missing}.")
        sys.exit(SKIPPED)
    program = Path(sys.argv.pop(1)).resolve()
    unittest.main()
