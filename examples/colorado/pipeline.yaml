# yaml-language-server: $schema=../../docs/pipeline.schema.json
# The Colorado study of Ha (2015), from the Forest Service's current file, which starts in 1997.
# yearly-files.yaml has the files of 1994-2013 that the dissertation used.
# The addresses come from published documentation and were not tried live.
crs: EPSG:26913

damage:
  # 304 MB. Region 2 reaches beyond Colorado; damage outside the strips counts only in damage_total.
  - url: https://www.fs.usda.gov/foresthealth/docs/IDS_Data_for_Download/CONUS_Region2_AllYears.gdb.zip
    years: 1997-2013

forest:
  # 1.5 GB. Only the newest release is hosted, so the year and version in this name will need changing.
  url: https://www.mrlc.gov/downloads/sciweb1/shared/mrlc/data-bundles/Annual_NLCD_LndCov_2025_CU_C1V2.zip
  classes: [41, 42, 43]

# The default agents, sample sizes and replicates are the dissertation's. Strips without forest leave the frame.
transects:
  southwest: [139000, 4072000]
  width_m: 3200
  length_m: 625000
  count: 155
