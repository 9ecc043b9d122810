"""The report on Moustahfid et al. (2009), and the runs with that paper's own settings."""

# A project that has other stocks, or no papers, takes no notice of the section.
PAPER_RUNS = []
if CONFIG.reproduction and CONFIG.papers and "mackerel" in CONFIG.stocks:
    PAPER_RUNS = ["as_published", *["conditioned"] * bool(CONFIG.reproduction.conditioned)]


def run_outputs(run, model, stock="{stock}"):
    """The files of one fit of a run beside the default fits."""
    return fit_outputs(f"runs/{run}/{model}", stock)


def paper_run_files():
    """The files of every further run, as a report's input."""
    return [
        file
        for run in PAPER_RUNS
        for model in PLAIN_MODELS
        for file in run_outputs(run, model, "mackerel").values()
    ]


def published_settings(*keys, walk=False):
    """Like `settings`, with the stock as published in place of the configured one."""

    def selected(wildcards):
        stock = CONFIG.reproduction.published_stock(CONFIG.stocks[wildcards.stock])
        parts = {"species", "years", "ages", "model", "predation", *["sensitivity"] * walk}
        changed = CONFIG.model_copy(update={"stocks": {wildcards.stock: stock}})
        basis = ("stocks.{stock}.reference_points", "stocks.{stock}.surplus")
        return (
            settings(*keys)(wildcards)
            | select(changed, basis, dict(wildcards.items()))
            | {"as_published": stock.model_dump(mode="json", include=parts)}
        )

    return selected


def as_published_inputs(wildcards):
    if wildcards.model == CONVENTIONAL:
        return tables(*STOCK_TABLES)
    return {
        CONVENTIONAL: run_outputs("as_published", CONVENTIONAL, wildcards.stock)["fit"],
        "by_year": f"{RESULTS}/{wildcards.stock}/predator_fleet.csv",
        "by_age": f"{RESULTS}/{wildcards.stock}/consumption_at_age.csv",
    }


if PAPER_RUNS:

    rule fit_as_published:
        """Fit a model with the weights that the paper states."""
        input:
            unpack(as_published_inputs),
        output:
            **run_outputs("as_published", "{model}"),
        params:
            settings=published_settings(),
        log:
            f"{LOGS}/{{stock}}/fit_as_published_{{model}}.log",
        priority: FIRST
        threads: 1
        resources:
            **growing_resources(mem_mb=800, runtime=10),
        script:
            "../scripts/fit_published_run.py"

    rule fit_conditioned:
        """Refit an as-published model with one published number, its final SSB, as an input."""
        input:
            free=run_outputs("as_published", "{model}")["fit"],
        output:
            **run_outputs("conditioned", "{model}"),
        params:
            settings=published_settings("reproduction.conditioned.{model}.ssb_t"),
        log:
            f"{LOGS}/{{stock}}/fit_conditioned_{{model}}.log",
        priority: FIRST
        threads: 1
        resources:
            **growing_resources(mem_mb=800, runtime=10),
        script:
            "../scripts/fit_published_run.py"

    rule walk:
        """Go from the conventional to the predation model, one change at a time."""
        input:
            **tables(*STOCK_TABLES),
            **{
                name: f"{RESULTS}/{{stock}}/{name}.csv"
                for name in ("consumption_sensitivity", "variant_fleets", "variants_at_age")
            },
            as_published=[run_outputs("as_published", model)["fit"] for model in PLAIN_MODELS],
            default=[estimates_file(model) for model in PLAIN_MODELS],
        output:
            steps=f"{RESULTS}/{{stock}}/runs/walk_steps.csv",
            choices=f"{RESULTS}/{{stock}}/runs/walk_choices.csv",
            profile=f"{RESULTS}/{{stock}}/runs/scale_profile.csv",
        params:
            settings=published_settings("reproduction.consumption_variants", walk=True),
        log:
            f"{LOGS}/{{stock}}/walk.log",
        priority: FIRST
        threads: 1
        resources:
            **growing_resources(mem_mb=1000, runtime=15),
        script:
            "../scripts/walk.py"


if "moustahfid2009" in CONFIG.papers:

    rule moustahfid2009:
        """Regenerate every figure and table of the paper, for each run."""
        input:
            fit_files("mackerel"),
            paper_run_files(),
            expand(rules.walk.output, stock="mackerel") if PAPER_RUNS else [],
            [
                file
                for model in STATE_SPACE_MODELS
                for file in fit_outputs(model, "mackerel").values()
                if PAPER_RUNS and CONFIG.reproduction.state_space
            ],
            expand(rules.consumption.output, stock="mackerel"),
            expand(rules.sensitivity.output, stock="mackerel"),
            **tables("tows"),
            **optional_tables("assessed_biomass"),
            **report_inputs("moustahfid2009"),
        output:
            **report_outputs("moustahfid2009"),
        params:
            settings=settings("reproduction"),
        log:
            f"{LOGS}/moustahfid2009.log",
        priority: FIRST
        threads: 1
        resources:
            **growing_resources(mem_mb=1500, runtime=10),
        script:
            "../scripts/report.py"

    REPORTS.append("moustahfid2009")
