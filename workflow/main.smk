"""Every stage, in the order of the flow. Each adds its final files to TARGETS."""


include: "rules/common.smk"
include: "rules/check.smk"
include: "rules/simulated.smk"
include: "rules/nefsc.smk"
include: "rules/survey.smk"
include: "rules/consumption.smk"
include: "rules/food.smk"
include: "rules/assessment.smk"
include: "rules/consumption_series.smk"
include: "rules/moustahfid2009.smk"
include: "rules/state_space.smk"
include: "rules/diagnostics.smk"
include: "rules/comparison.smk"
include: "rules/state_space_predation.smk"
include: "rules/bootstrap.smk"
include: "rules/msvpa.smk"
include: "rules/production.smk"
include: "rules/compensation.smk"
include: "rules/pelagic_biomass.smk"
include: "rules/reproduce.smk"
include: "rules/advice.smk"
include: "rules/strategies.smk"
include: "rules/index.smk"
include: "rules/provenance.smk"


workflow.wildcard_constraints.clear()
workflow.wildcard_constraints.update(_OWN_CONSTRAINTS)
