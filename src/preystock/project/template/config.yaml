# A preystock project. An unknown key is an error; `preystock check` lists every problem.
# Every key is described in preystock's docs/configuration.md.
format_version: 1

# The tables are in data/raw/<dataset>/, and results go to results/<dataset>/.
# `example` is simulated: put your own tables in a folder beside it, and name that here.
dataset: example
seed: 1

stocks:
  sprat: # its name in the `stock` column of the tables
    species: european_sprat # its name in age_length and length_weight
    label: Sprat
    years: [1998, 2022]
    ages: [0, 4] # first age and plus group

    model: # the conventional model; needs catch, catch_at_age, biology and indices
      natural_mortality: 0.7 # predators included
      spawning_time: 0.4
      recruitment: { lag: first_age } # years from spawning to recruitment
      fishery:
        selectivity: { shape: logistic }
      indices:
        acoustic: { selectivity: { shape: flat } }
        eggs: { selectivity: { shape: mature } }

    # Without `diet`, only the conventional model is fitted, and `predation`, `models`, `survey`,
    # `consumption`, `bootstrap` and the other tables are not needed. With a ready-made series in
    # other_predators, put `consumption_series: true` in its place.
    diet:
      prey: [SPRATTUS SPRATTUS] # its names in stomachs
      years: [1998, 2022] # the years with stomachs
      method: by_size # predators at length; needs survey_lengths, which `pooled` does not
      block_years: 2 # years in one diet of `pooled`, which is shown beside it
    predation:
      residual_mortality: 0.4 # natural mortality that the predators below do not cause

    # Also fit with random effects, without predators and with their mortality as a process.
    models: [state_space_predation]
    state_space: { numbers: { random: rec }, composition: logistic_normal }
    base_model: conventional # the model that gives the answer; the comparison only recommends

survey: # needs strata, tows and survey_catch
  tow_area_km2: 0.06

consumption: # needs stomachs, prey_lengths, age_length and length_weight
  predators: [whiting, grey_gurnard]
  evacuation: { alpha: 0.004, beta: 0.115 }
  # catchability: { whiting: 0.5 } # if the trawl misses some of the fish in its path

# Any of these three may be left out.
diagnostics: # residuals and a retrospective; name a stock in `stocks` for all the others
  peels: 3
bootstrap: # carries the error of tows and stomachs into the predation fit and its advice
  replicates: 50 # take 1000 for real advice
  source_replicates: 10
advice: # status, a decision table and the assessment report
  years: 5

# Remove the # signs to try harvest rules in a closed loop, refitting the assessment each year.
# strategies:
#   sprat:
#     years: 20
#     replicates: 20 # take 100 or more for real advice
#     operating_models: # the truths; predators: constant, rising, falling or a list of levels
#       Steady predators: {}
#       Rising predators: { predators: rising, response: type_2 }
#     strategies: # kind: constant_f, spr (F40%), hockey_stick or set_aside
#       Without predators: { assessment: conventional, rule: { kind: hockey_stick } }
#       With predators: { assessment: predation, rule: { kind: hockey_stick } }
#       Perfect knowledge: { assessment: perfect, rule: { kind: spr }, max_increase: 0.5 }
