# From tows and stomachs to the weight of each stock that predators eat.

survey:
  tow_area_km2: 0.0384 # a standard NEFSC tow
  regions: [MAB, SNE, GB, GOM] # null uses every stratum
  unsampled_strata: omit # or expand, to the whole area
  single_tow_strata: collapse # or no_variance
  missing_catch: impute # or zero

consumption:
  predators: # those of Moustahfid et al. (2009)
    - spiny_dogfish
    - silver_hake
    - atlantic_cod
    - goosefish
    - white_hake
    - spotted_hake
    - pollock
    - bluefish
    - winter_skate
    - red_hake
    - summer_flounder
    - smooth_dogfish
    - sea_raven
  evacuation:
    alpha: 0.004 # per hour; alpha and beta are the paper's
    beta: 0.115 # per degree
    alpha_cv: 0.2 # assumed: the paper gives no error for either
    beta_sd: 0.01
  diet_weighting: plain # or catch
  scaling: numbers # or biomass

stocks:
  mackerel:
    diet:
      prey: [SCOMBER SCOMBRUS, SCOMBER SP, SCOMBRIDAE]
      years: [1977, 2004]
      block_years: 5
      predator_block_years: &best_sampled { spiny_dogfish: 2, silver_hake: 2 }
      young_prey: apart # or pooled into the first model age
      hindcast: origin # or intercept, or none
  herring:
    diet:
      prey: [CLUPEA HARENGUS, CLUPEIDAE]
      years: [1977, 2004]
      block_years: 5
      predator_block_years: *best_sampled

datasets:
  simulated:
    stocks:
      mackerel: { diet: { compare_methods: true } } # `by_size` is estimated too, for its report
  nefsc:
    stocks:
      # The blocks are those of `pooled`, which is shown beside `by_size`. Recent ones can hang on
      # one tow, so sparse ones are joined.
      mackerel_2023:
        diet:
          prey: [SCOMBER SCOMBRUS, SCOMBER SP, SCOMBRIDAE]
          years: [1977, 2021]
          method: by_size
          predator_block_years: *best_sampled
          min_stomachs: 100
          min_prey_tows: 10
      herring_2024:
        diet:
          prey: [CLUPEA HARENGUS, CLUPEIDAE]
          years: [1977, 2021]
          method: by_size
          predator_block_years: *best_sampled
          min_stomachs: 100
          min_prey_tows: 10
