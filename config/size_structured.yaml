# The `simulated` dataset as a real survey samples it: stomachs by length class, predators that
# school by size, and prey that are eaten where they live. Both stocks are estimated `by_size`.
# Use it on top of the main config:  snakemake --configfile config/size_structured.yaml

simulation:
  survey:
    size_dispersion: 5
    stomach_class_cm: 20
    local_prey: true
    measured_share: 1
  predators:
    spiny_dogfish: { stomachs_per_tow: 3 }
    silver_hake: { stomachs_per_tow: 2 }

stocks:
  mackerel: { diet: { method: by_size } }
  herring: { diet: { method: by_size } }
