# yaml-language-server: $schema=../../docs/pipeline.schema.json
# California's aerial surveys of 1973-2019, from the state's ArcGIS feature service.
# The address comes from published documentation and was not tried live.
crs: EPSG:3310

damage:
  # 443,421 polygons. `years` chooses among them after they are downloaded.
  - url: https://services2.arcgis.com/Uq9r85Potqm3MfRV/arcgis/rest/services/biosds2783_fpu/FeatureServer/0
    years: 2010-2019

# The whole state is a large job. A boundary keeps the work to the part that you manage.
# study_area: boundary.gpkg

# `adspipe inspect` on the copy under out/downloads lists the layer's fields and codes.
agents:
  mountain_pine_beetle: { dca: [11006] }
  western_pine_beetle: { dca: [11002] }
  fir_engraver: { dca: [11050] }

density:
  cell_m: 400
