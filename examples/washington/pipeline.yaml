# yaml-language-server: $schema=../../docs/pipeline.schema.json
# Washington's forest health survey, from the Department of Natural Resources' ArcGIS map service.
# The address comes from published documentation and was not tried live.

# With no `crs`, an equal-area projection is fitted to the data and kept.
damage:
  # This is the address of the whole service. If it has several layers, the first run stops and lists them:
  # then end the address with the number of the one that you want, or name some under `layers`.
  - url: https://gis.dnr.wa.gov/site2/rest/services/Public_Forest_Health/WADNR_PUBLIC_Forest_Health_Survey/MapServer

# `adspipe inspect` on the copy under out/downloads lists what the layer calls its agents.
agents:
  mountain_pine_beetle: { dca: [11006] }
  douglas_fir_beetle: { dca: [11007] }
  western_spruce_budworm: { dca: [12040] }

schedule:
  cron: "0 3 * * MON"
  time_zone: America/Los_Angeles
