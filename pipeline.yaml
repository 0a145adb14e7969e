# A small synthetic sample that exercises every stage. The place, its forest and its surveys are invented.
# docs/configuration.md lists every setting.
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
hotspots:
  cold_spots: true
