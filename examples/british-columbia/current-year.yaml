# yaml-language-server: $schema=../../docs/pipeline.schema.json
# The current year of British Columbia's Aerial Overview Survey, from the Province's WFS, under the Open Government Licence.
# pipeline.yaml has all years, from a file. The address comes from published documentation and was not tried live.
crs: EPSG:3005
output: out-current-year

damage:
  # Polygons only: spot infestations seem to be a data set of their own, PEST_INFESTATION_POINT.
  - url: https://openmaps.gov.bc.ca/geo/pub/WHSE_FOREST_VEGETATION.PEST_INFEST_CURRENT_POLY/ows

agents:
  mountain_pine_beetle: { dca: [IBM] }
  spruce_beetle: { dca: [IBS] }
  douglas_fir_beetle: { dca: [IBD] }
  western_balsam_bark_beetle: { dca: [IBB] }
  western_spruce_budworm: { dca: [IDW] }

density:
  cell_m: 400

schedule:
  cron: "0 3 * * MON"
  time_zone: America/Vancouver
