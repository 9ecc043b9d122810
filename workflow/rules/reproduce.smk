"""One figure or table of a paper, for `preystock reproduce`. No default run asks for these."""

from preystock.papers.catalogue import ITEMS

PAPER_SETTINGS = {
    "moustahfid2009": ("reproduction",),
    "slides": ("reproduction", "delay_difference.herring"),
    "tyrrell2008": ("msvpa",),
    "overholtz1991": ("reproduction", "compensation", "stocks", "survey", "consumption"),
    "emax2006": ("pelagic_biomass",),
}


def stage_files(stage):
    """The files of a stage that `papers.catalogue` names."""
    match stage.split():
        case [stock, "consumption"]:
            return [*expand(rules.consumption.output, stock=stock), table("tows")]
        case [stock, "catch"]:
            return list(fit_outputs(CONVENTIONAL, stock).values())
        case [stock, "fits"]:
            return [*fit_files(stock), *stage_files(f"{stock} consumption")]
        case [_, "runs"]:
            return paper_run_files()
        case ["delay-difference"]:
            return expand(rules.delay_difference.output, stock="herring", model=models("herring"))
        case ["production"]:
            own = expand(rules.production.output, stock="herring")
            return [*own, *stage_files("delay-difference")]
        case ["tows"]:
            return list(tables("strata", "tows").values())
        case ["msvpa"]:
            return [*rules.msvpa_inputs.output, *rules.msvpa.output]
        case ["projections"]:
            raw = tables("catch", "biology", "prey_lengths", "age_length", "length_weight")
            own = [COMPENSATION_AT_AGE, *rules.compensation.output]
            return [*own, *compensation_trial(), *raw.values()]
        case ["ration"]:
            fits = [COMPENSATION_AT_AGE, *compensation_trial()[-1:]]
            raw = tables("biology", "catch_at_age")
            return [*rules.compensation_ration.output, *fits, *raw.values()]
        case ["pelagic", "biomass"]:
            return list(rules.pelagic_biomass.output)


def item_inputs(wildcards):
    stages = ITEMS[wildcards.paper][wildcards.item]
    # The talk's mackerel tables are tested with the 2009 paper's stock-recruit curve.
    papers = [wildcards.paper, *["moustahfid2009"] * ("mackerel runs" in stages)]
    printed = [str(project_or_packaged("data", "published", f"{name}.csv")) for name in papers]
    return list(dict.fromkeys([*printed, *(file for s in stages for file in stage_files(s))]))


rule reproduce:
    """Draw one item, and set its published numbers beside ours."""
    input:
        item_inputs,
    output:
        folder=directory(f"{RESULTS}/reproduce/{{paper}}/{{item}}"),
    wildcard_constraints:
        paper="|".join(CONFIG.papers) or "(?!)",
        item=r"(fig|table)[\d_]+",
    params:
        settings=lambda wildcards: settings(*PAPER_SETTINGS[wildcards.paper])(wildcards),
    log:
        f"{LOGS}/reproduce/{{paper}}_{{item}}.log",
    threads: 1
    resources:
        **growing_resources(mem_mb=1000, runtime=5),
    script:
        "../scripts/reproduce.py"
