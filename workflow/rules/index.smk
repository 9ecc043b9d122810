"""The page that leads to every report, and the ledger of all papers."""

PAPER_PAGES = [f"{RESULTS}/reports/{name}.html" for name in CONFIG.papers if name in REPORTS]
OTHER_PAGES = [
    page
    for page in TARGETS
    if page.startswith(f"{RESULTS}/reports/") and page.endswith(".html") and page not in PAPER_PAGES
]


def contents(pages):
    return [page.removesuffix(".html") + ".json" for page in pages]


def latest_data_first(page):
    stock = CONFIG.stocks.get(Path(page).stem.removeprefix("assessment_"))
    return -stock.years[1] if stock else 0, page


rule index:
    """Give each stock's answer, list every report, and sum up the papers' ledgers."""
    input:
        pages=PAPER_PAGES + OTHER_PAGES,
        papers=contents(PAPER_PAGES),
        others=contents(sorted(OTHER_PAGES, key=latest_data_first)),
    output:
        html=f"{RESULTS}/reports/index.html",
        ledger=report(f"{RESULTS}/ledger.csv", category="Reports"),
        exhibits=f"{RESULTS}/exhibits.csv",
    params:
        settings=settings("dataset"),
    log:
        f"{LOGS}/index.log",
    threads: 1
    resources:
        **growing_resources(mem_mb=400, runtime=5),
    script:
        "../scripts/index.py"


TARGETS.extend(rules.index.output)
