# Runs that test the papers on the public data. docs/reproduction.md gives the grounds.

datasets:
  nefsc:
    stocks:
      mackerel: { diet: { compare_methods: true } } # for `state_space` below
    reproduction:
      state_space: true
      # The weights of Table 1 in Moustahfid et al. (2009). Its mortalities, and its weight of 1,000
      # on removals, are the stock's own already.
      as_published:
        model:
          fishery: { sample_size: 50 } # not stated
          indices:
            spring_1: { weight: 6.74 }
            spring_2: { weight: 6.74 }
            spring_early: { weight: 47.18 } # 7 × 6.74: it stands in for seven indices at age
          recruitment: { cv: 0.408 } # equals the table's two penalties on recruitment together
        predation: { sample_size: 50 } # not stated; the paper treats both fleets alike
      conditioned:
        conventional:
          ssb_t: 2325000
          source: >-
            the 2005 assessment, which this model mimics, as inferred from the RAM Legacy database
        predation: { ssb_t: 5600000, source: the paper's text }
      walk:
        Early index weighted as one age: { model: { indices: { spring_early: { weight: 6.74 } } } }
        Early index weighted as three ages: { model: { indices: { spring_early: { weight: 20.22 } } } }
        No early index: { model: { indices: { spring_early: null } } }
        Sample size 15 for the catch's ages: { model: { fishery: { sample_size: 15 } } }
        Sample size 2 for prey ages: { predation: { sample_size: 2 } }
        Selectivity flat from age 4: { model: { fishery: { selectivity: { flat_from: 4 } } } }
        No prior on the dome: { model: { fishery: { selectivity: { dome_cv: null } } } }
        No prior on steepness: { model: { recruitment: { steepness_cv: null } } }
        No penalty on first-year numbers: { model: { first_year_cv: null } }
        No penalty on F: { model: { f_penalty: 0 } }
        Spawning on 1 January: { model: { spawning_time: 0 } }
      consumption_variants: [young_pooled, slow_evacuation, fast_evacuation, hindcast_none]
