# yaml-language-server: $schema=../../docs/pipeline.schema.json
# The Forest Service's last five years, from its ArcGIS map service. ../forest-service-region has all years, from a file.
# The address comes from published documentation and was not tried live.

# With no `crs`, an equal-area projection is fitted to the data and kept.
damage:
  # The service covers the nation, so this asks only for what touches Colorado. Remove the query to read it all.
  # Layer 0 holds points and layer 1 areas. When a year leaves the service, it leaves the results too.
  - url: "https://apps.fs.usda.gov/arcx/rest/services/EDW/EDW_InsectandDiseaseSurvey_01/MapServer?geometry=-109.1,36.9,-102,41.1&geometryType=esriGeometryEnvelope&inSR=4326"
    layers: ["*"]

agents:
  mountain_pine_beetle: { dca: [11006] }
  douglas_fir_beetle: { dca: [11007] }
  spruce_beetle: { dca: [11009] }
  western_spruce_budworm: { dca: [12040] }

schedule:
  cron: "0 3 * * MON"
  time_zone: America/Denver
