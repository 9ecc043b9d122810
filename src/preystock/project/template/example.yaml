# The operating model behind the example tables of a new project. Every value is invented.
seed: 1
simulation:
  years: [1998, 2022]
  survey:
    first_year: { spring: 1998, autumn: 1998 }
    temperature_c: { spring: 6, autumn: 12 }
    tow_area_km2: 0.06
    vessels: [R1]
    catch_dispersion: 0.8
    size_dispersion: 5
    stomach_class_cm: 10
    measured_share: 1
    strata:
      coast: { region: south, area_km2: 12000, tows: 8, at: [53.9, 6.5] }
      bank: { region: south, area_km2: 18000, tows: 10, at: [54.7, 2.5] }
      basin: { region: north, area_km2: 25000, tows: 10, at: [56.3, 3] }
      trench: { region: north, area_km2: 5000, tows: 3, at: [57.6, 7] }
  prey:
    european_sprat: { names: [SPRATTUS SPRATTUS], length_weight: [-12, 3.1], meal: 2 }
    other_fish: { names: [PISCES], biomass_t: { 1998: 250000 }, lengths_cm: [3, 20] }
    shrimps: { names: [CRANGON], biomass_t: { 1998: 900000 }, lengths_cm: [1, 7], meal: 0.6 }
  predators:
    whiting:
      biomass_t: { 1998: 30000, 2010: 35000, 2022: 60000 }
      lengths_cm: [15, 51]
      fullness: 0.015
      stomachs_per_tow: 2
      regions: { north: 0.6 }
      preference: &diet { european_sprat: 1, other_fish: 0.5, shrimps: 0.15 }
    grey_gurnard:
      biomass_t: { 1998: 8000, 2022: 20000 }
      lengths_cm: [15, 42]
      fullness: 0.012
      stomachs_per_tow: 1
      preference: *diet
  stocks:
    sprat:
      species: european_sprat
      ages: [0, 4]
      growth: [14.5, 0.7, -0.5]
      maturity: [1, 0.3]
      selectivity: [1, 0.35]
      spawning_time: 0.4
      residual_mortality: 0.4
      recruits_millions: 50000
      steepness: 0.85
      f: { 1998: 0.3, 2006: 0.8, 2014: 0.3, 2022: 0.4 }
      indices:
        acoustic: { years: [2003, 2022], month: 7, cv: 0.3 }
        eggs: { years: [1998, 2022], month: 6, counts: spawners, cv: 0.25 }
