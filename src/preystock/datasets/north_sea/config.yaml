# What cod ate in the North Sea in 1991, the Year of the Stomach.
format_version: 1
dataset: north_sea
seed: 1991

seasons:
  q1: { days: 90 }
  q2: { days: 91 }
  q3: { days: 92 }
  q4: { days: 92 }

survey:
  unsampled_strata: expand # no quarter's survey reached every rectangle

consumption:
  predators: [atlantic_cod]
  diet_weighting: catch # a haul's stomachs count as the cod of that size that it caught

food:
  length_edges_cm: [10, 15, 20, 25, 30, 40, 50, 70, 100]
  evacuation: cylinder # the model of ICES
  # The hauls have no temperatures. These are the means over the 215 rectangles of
  # inst/extdata/temperature.csv in FishStomachs 1.1.
  temperature_c: { q1: 5.9, q2: 6.8, q3: 9.0, q4: 8.4 }
  prey:
    cod: [GADUS MORHUA]
    whiting: [MERLANGIUS MERLANGUS]
    haddock: [MELANOGRAMMUS AEGLEFINUS]
    herring: [CLUPEA HARENGUS, CLUPEA]
    norway_pout: [TRISOPTERUS ESMARKII]
    sandeel: [AMMODYTIDAE, AMMODYTES, AMMODYTES MARINUS, HYPEROPLUS LANCEOLATUS]
    sprat: [SPRATTUS SPRATTUS]
    dab: [LIMANDA LIMANDA]
    partly_identified_fish: [GNATHOSTOMATA, GADIDAE, TRISOPTERUS, CLUPEIDAE]
  comparison:
    source: the 2023 SMS key run
    predator: atlantic_cod
    year: 1991
    eaten_t: EATEN # from who_eats_whom_combined.csv
    # Cod in 1991 in the key run's summary.out, at the same commit: N.bar × ration summed over ages
    # and quarters, and N.bar × west summed over ages and averaged over quarters.
    food_t: 779540
    biomass_t: 149492
    notes:
      - >-
        SMS takes its cod from an assessment fitted to catches and surveys. Here they are the trawl's
        catch over the area that its wings swept, as if it caught every cod there and herded none.
      - >-
        Cod of ages 0 and 1 eat 46% of all the food in SMS. A bottom trawl misses many such small
        fish, and no cod under 10 cm was opened.
      - >-
        SMS has its own ration for each age and quarter. Ours are from these stomachs alone, with
        one energy density for each prey.
      - >-
        SMS predicts each year's diet from the abundance and sizes of the prey, with preferences
        fitted to several years of stomachs. Ours is the diet found in the hauls of 1991, without
        the partly identified fish shared out.
