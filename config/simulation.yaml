# The operating model behind `dataset: simulated` (docs/methods/simulation.md).
# Names, years and the survey's design follow the northeast US shelf; every value is invented.
# A mapping of years to values is a trend, joined by straight lines.

simulation:
  years: [1962, 2004]
  evacuation: { alpha: 0.004, beta: 0.115 }
  predator_catchability: 1 # the consumption stage assumes 1, unless it is told otherwise

  survey:
    first_year: { spring: 1968, autumn: 1963 }
    temperature_c: { spring: 6.5, autumn: 11.5 }
    tow_area_km2: 0.0384
    vessels: [AL, AL, DE]
    measured_share: 0.5 # as in the public data, predators' lengths are from one region
    measured_regions: [SNE]
    strata:
      "1010": { region: SNE, area_km2: 14000, tows: 5, at: [40.2, -72.8] }
      "1020": { region: SNE, area_km2: 10000, tows: 3, at: [39.7, -72.7] }
      "1050": { region: SNE, area_km2: 11000, tows: 4, at: [40.7, -71.6] }
      "1060": { region: SNE, area_km2: 12000, tows: 4, at: [40.3, -71.3] }
      "1100": { region: SNE, area_km2: 13000, tows: 4, at: [40.5, -70.0] }
      "1130": { region: GB, area_km2: 11000, tows: 4, at: [40.7, -68.0] }
      "1160": { region: GB, area_km2: 12000, tows: 5, at: [41.4, -66.7] }
      "1190": { region: GB, area_km2: 9000, tows: 3, at: [41.2, -67.9] }
      "1210": { region: GB, area_km2: 5000, tows: 2, at: [42.0, -67.3] }
      "1230": { region: GB, area_km2: 7000, tows: 2, at: [41.3, -69.0] }
      "1240": { region: GOM, area_km2: 12000, tows: 4, at: [42.0, -69.0] }
      "1260": { region: GOM, area_km2: 7000, tows: 2, at: [42.6, -70.1] }
      "1280": { region: GOM, area_km2: 13000, tows: 4, at: [42.7, -69.2] }
      "1290": { region: GOM, area_km2: 16000, tows: 5, at: [42.6, -67.6] }
      "1360": { region: GOM, area_km2: 17000, tows: 5, at: [43.4, -67.5] }
      "1380": { region: GOM, area_km2: 11000, tows: 3, at: [43.4, -68.9] }
      "1610": { region: MAB, area_km2: 9000, tows: 3, at: [36.1, -75.1], first_year: 1967 }
      "1650": { region: MAB, area_km2: 15000, tows: 5, at: [37.3, -75.0], first_year: 1967 }
      "1690": { region: MAB, area_km2: 14000, tows: 4, at: [38.3, -74.4], first_year: 1967 }
      "1730": { region: MAB, area_km2: 15000, tows: 5, at: [39.1, -73.7], first_year: 1967 }
      "3050": { region: SNE, area_km2: 4000, tows: 2, at: [40.4, -73.3], first_year: 1973 }
      "3260": { region: MAB, area_km2: 7000, tows: 2, at: [38.8, -74.5], first_year: 1973 }
      "3660": { region: GOM, area_km2: 3000, tows: 1, at: [43.1, -70.2], first_year: 1973 }
    conversions:
      door:
        years: [1962, 1984]
        factors: { atlantic_cod: 1.5, silver_hake: 1.3, pollock: 2, red_hake: 1.3 }
      net:
        years: [1973, 1981]
        season: spring
        factors: { spiny_dogfish: 0.7, silver_hake: 0.5, atlantic_herring: 0.5 }
      vessel:
        vessel: DE
        factors: { spiny_dogfish: 0.8, atlantic_cod: 0.8, goosefish: 0.8, atlantic_herring: 0.6 }

  prey:
    atlantic_mackerel:
      names: [SCOMBER SCOMBRUS, SCOMBRIDAE, SCOMBER SP]
      length_weight: [-12.6, 3.3]
      meal: 5
      catchability: 0.014
      regions: &south { MAB: 2, SNE: 1.5, GB: 0.7, GOM: 0.3 }
    atlantic_herring:
      names: [CLUPEA HARENGUS, CLUPEIDAE]
      length_weight: [-12, 3.1]
      meal: 4
      catchability: 0.014
      regions: &north { MAB: 0.2, SNE: 0.7, GB: 1.3, GOM: 1.6 }
    butterfish:
      { names: [PEPRILUS TRIACANTHUS], biomass_t: { 1962: 90000 }, catchability: 0.17, regions: *south, length_weight: [-11, 3.05] }
    northern_sand_lance:
      { names: [AMMODYTES SP], biomass_t: { 1970: 200000, 1980: 500000, 1990: 200000 }, catchability: 0.00087, length_weight: [-12.8, 3] }
    round_herring:
      { names: [ETRUMEUS TERES], biomass_t: { 1962: 30000 }, catchability: 0.08, regions: *south }
    alewife:
      { names: [ALOSA PSEUDOHARENGUS], biomass_t: { 1962: 30000 }, catchability: 0.22, lengths_cm: [8, 32], regions: *north }
    lanternfishes:
      { names: [MYCTOPHIDAE], biomass_t: { 1962: 500 }, catchability: 0.08, lengths_cm: [3, 12] }
    longfin_squid:
      { names: [LOLIGO PEALEII], group: squid, biomass_t: { 1962: 200000 }, catchability: 0.08, lengths_cm: [3, 30], regions: *south, length_weight: [-8.3, 2.15] }
    shortfin_squid:
      { names: [ILLEX ILLECEBROSUS], group: squid, biomass_t: { 1962: 60000 }, catchability: 0.08, lengths_cm: [5, 30], length_weight: [-10, 2.7] }
    other_fish: { names: [PISCES], biomass_t: { 1962: 700000 }, lengths_cm: [3, 40] }
    crabs_and_molluscs:
      { names: [DECAPODA], group: large_benthic_invertebrates, biomass_t: { 1962: 5000000 }, lengths_cm: [1, 10], meal: 0.8 }
    worms_and_amphipods:
      { names: [POLYCHAETA], group: small_benthic_invertebrates, biomass_t: { 1962: 8000000 }, lengths_cm: [0, 3], meal: 0.4 }
    krill_and_jellies:
      { names: [EUPHAUSIIDAE], group: pelagic_invertebrates, biomass_t: { 1962: 6000000 }, lengths_cm: [0, 5], meal: 0.5 }

  predators:
    spiny_dogfish:
      biomass_t: { 1962: 200000, 1977: 250000, 1990: 650000, 2004: 480000 }
      lengths_cm: [30, 105]
      length_weight: [-12.7, 3.06]
      size_preference: [3.5, 12]
      stomachs_per_tow: 5
      first_stomach_year: 1977
      regions: { MAB: 1.3, GOM: 0.6 }
      preference: &fish_eater
        atlantic_mackerel: 0.9
        atlantic_herring: 0.65
        butterfish: 0.6
        northern_sand_lance: 0.4
        round_herring: 0.6
        alewife: 0.4
        lanternfishes: 0.4
        longfin_squid: 0.6
        shortfin_squid: 0.6
        other_fish: 0.4
        crabs_and_molluscs: 0.04
        worms_and_amphipods: 0.05
        krill_and_jellies: 0.2
    silver_hake:
      biomass_t: { 1962: 90000, 1972: 50000, 2000: 70000 }
      lengths_cm: [12, 54]
      length_weight: [-12.4, 3.12]
      size_preference: [2.5, 5]
      fullness: 0.015
      stomachs_per_tow: 3
      first_stomach_year: 1973
      regions: *north
      preference: *fish_eater
    atlantic_cod: &minor
      length_weight: [-11.7, 3.05]
      first_stomach_year: 1973
      regions: *north
      preference: *fish_eater
    goosefish: { <<: *minor, biomass_t: { 1970: 45000, 1995: 18000 }, lengths_cm: [15, 105], length_weight: [-10.8, 2.93], fullness: 0.015, first_stomach_year: 1977 }
    white_hake: { <<: *minor, biomass_t: { 1975: 40000, 2000: 20000 }, lengths_cm: [20, 98] }
    pollock: { <<: *minor, biomass_t: { 1975: 40000, 2000: 15000 }, lengths_cm: [25, 103] }
    sea_raven: { <<: *minor, biomass_t: { 1962: 4000 }, lengths_cm: [12, 60], length_weight: [-11, 3.05] }
    summer_flounder: &southern { <<: *minor, regions: *south, first_stomach_year: 1977 }
    bluefish: { <<: *southern, biomass_t: { 1980: 12000, 2000: 6000 }, lengths_cm: [20, 86], fullness: 0.015 }
    spotted_hake: { <<: *southern, biomass_t: { 1975: 3000, 2000: 8000 }, lengths_cm: [12, 42] }
    red_hake: &bottom_feeder
      <<: *minor
      biomass_t: { 1962: 25000 }
      lengths_cm: [15, 57]
      preference:
        atlantic_mackerel: 0.05
        atlantic_herring: 0.1
        northern_sand_lance: 0.4
        longfin_squid: 0.2
        other_fish: 0.2
        crabs_and_molluscs: 0.2
        worms_and_amphipods: 0.5
        krill_and_jellies: 0.2
    fourspot_flounder: { <<: *bottom_feeder, biomass_t: { 1962: 8000 }, lengths_cm: [15, 45], regions: *south }
    little_skate: { <<: *bottom_feeder, biomass_t: { 1962: 60000 }, lengths_cm: [18, 54], regions: {} }
    winter_skate: { <<: *bottom_feeder, biomass_t: { 1975: 40000, 1987: 120000, 1995: 50000 }, lengths_cm: [30, 108], regions: {}, recorded_as: means }
    smooth_dogfish: { <<: *bottom_feeder, biomass_t: { 1962: 25000 }, lengths_cm: [50, 122], length_weight: [-12.7, 3.06], regions: *south, recorded_as: nothing }

  other_predators:
    marine_mammals: { feeds_like: spiny_dogfish, biomass_t: { 1970: 2000, 2004: 5000 }, daily_ration: 0.03, residence_days: 250 }
    large_pelagic_fish: { feeds_like: bluefish, biomass_t: { 1970: 3000, 2004: 1500 }, daily_ration: 0.03, residence_days: 120 }
    seabirds: { feeds_like: silver_hake, biomass_t: { 1962: 100 }, daily_ration: 0.25, residence_days: 200 }

  stocks:
    mackerel:
      species: atlantic_mackerel
      ages: [1, 10]
      growth: [41, 0.42, -0.25]
      maturity: [2, 0.35]
      selectivity: [2.2, 0.5]
      residual_mortality: 0.1
      recruits_millions: 1400
      steepness: 0.9
      year_classes: { 1967: 4, 1982: 2.5, 1999: 3 }
      f: { 1962: 0.08, 1967: 0.1, 1973: 0.4, 1976: 0.45, 1978: 0.1, 1984: 0.12, 1989: 0.3, 1994: 0.12, 2004: 0.2 }
      first_aged_year: 1968
      indices:
        spring_early: { years: [1968, 1984], month: 4, counts: numbers, cv: 0.3 }
        spring_1: { years: [1978, 1984], month: 4, cv: 0.5 }
        spring_2: { years: [1985, 2004], month: 4, cv: 0.5 }
    herring:
      species: atlantic_herring
      ages: [1, 8]
      growth: [31, 0.42, -0.25]
      maturity: [2.7, 0.4]
      selectivity: [2, 0.4]
      spawning_time: 0.75
      residual_mortality: 0.1
      recruits_millions: 7500
      steepness: 0.9
      year_classes: { 1970: 2.5, 1994: 2 }
      f: { 1962: 0.08, 1968: 0.25, 1976: 0.45, 1981: 0.3, 1985: 0.1, 1995: 0.12, 2004: 0.15 }
      first_year: 1965
      indices:
        spring_early: { years: [1968, 1984], month: 4, counts: numbers }
        autumn_early: { years: [1965, 1984], month: 10, counts: numbers }
        spring_2: { years: [1987, 2004], month: 4, cv: 0.5 }
        autumn_2: { years: [1987, 2004], month: 10, cv: 0.5 }
        shrimp: { years: [1983, 2004], month: 7, counts: numbers }
        winter: { years: [1992, 2004], month: 2, counts: numbers }
        larval: { years: [1978, 1995], month: 10, counts: spawners }
        acoustic: { years: [1999, 2004], month: 10, counts: numbers }
    georges_bank_cod: &cod
      species: atlantic_cod
      ages: [1, 10]
      growth: [115, 0.2, -0.3]
      maturity: [2.2, 0.5]
      selectivity: [2.5, 0.5]
      spawning_time: 0.25
      residual_mortality: 0.2
      recruits_millions: 25
      f: { 1975: 0.3, 1993: 0.8, 2004: 0.5 }
      first_year: 1978
      indices:
        spring: &spring { years: [1978, 2004], month: 4 }
        autumn: &autumn { years: [1978, 2004], month: 10 }
    gulf_of_maine_cod: { <<: *cod, ages: [1, 9], recruits_millions: 11, first_year: 1982 }
    summer_flounder:
      species: summer_flounder
      ages: [0, 7]
      growth: [72, 0.28, -0.8]
      maturity: [1, 0.5]
      selectivity: [1.3, 0.45]
      spawning_time: 0.83
      residual_mortality: 0.25
      recruits_millions: 50
      f: { 1975: 0.6, 1990: 1, 2004: 0.4 }
      first_year: 1982
      indices: { spring: *spring, autumn: *autumn, winter: { years: [1992, 2004], month: 2 } }
