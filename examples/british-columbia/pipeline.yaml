# yaml-language-server: $schema=../../docs/pipeline.schema.json
# British Columbia's Aerial Overview Survey, published by the Province under the Open Government Licence.
# The addresses come from published documentation and were not tried live.
crs: EPSG:3005

damage:
  # 769 MB, with every year.
  - url: https://pub.data.gov.bc.ca/datasets/450b67bb-02d5-4526-8bc0-ac7924125a1e/pest_infestation_poly.zip
    years: 2015-

# The whole province is a large job. A district's boundary shortens it, and forest polygons sharpen the hot spots.
# study_area: district.gpkg
# forest: { path: vri.gdb.zip, filter: "BCLCS_LEVEL_2 = 'T'" }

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
