# A small synthetic sample that exercises every stage but `auxiliary`. The place, its forest and its surveys are invented.
# docs/settings.md lists every setting.
crs: EPSG:26913
damage:
  - path: data/sample/survey_*.zip
forest:
  path: data/sample/land_cover.tif
  classes: [41, 42, 43]
agents:
  mountain_pine_beetle: { dca: [11006] }
  spruce_beetle: { dca: [11009] }
  western_spruce_budworm: { dca: [12040] }
transects:
  southwest: [390000, 4368000]
  width_m: 800
  length_m: 72000
  count: 80
density:
  weight: trees
  uncertainty: {}
hotspots:
  cold_spots: true
report:
  title: Synthetic sample forest

# The sections below are optional; each adds a stage.
zones:
  counties: data/sample/counties.gpkg
risk:
  stands: data/sample/stands.gpkg
  elevation: data/sample/elevation.tif
accuracy:
  path: data/sample/field_pairs.csv
allocate:
  pilot: data/sample/pilot.csv
  target_se: [10, 20]
  replicates: 300
  draw: { agent: mountain_pine_beetle, breaks: [0.3, 1], photo_plots: [40, 25, 20] }
adaptive: { agent: mountain_pine_beetle, cell_m: 500, replicates: 1000 }
crowns:
  images:
    - { path: data/sample/photo_2025.tif, year: 2025 }
