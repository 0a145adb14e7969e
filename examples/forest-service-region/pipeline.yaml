# yaml-language-server: $schema=../../docs/pipeline.schema.json
# Any Forest Service region, kept up to date by `adspipe worker`.
# The addresses come from published documentation and were not tried live.

# With no `crs`, an equal-area projection is fitted to the region and kept.
damage:
  # Change Region1 to 2-6, 8 or 9; or CONUS_Region1 to AK_Region10 or HI_Region5.
  # The file is replaced each spring. Its surveyed areas are found unaided.
  - url: https://www.fs.usda.gov/foresthealth/docs/IDS_Data_for_Download/CONUS_Region1_AllYears.gdb.zip
    years: 2012-

# This raster covers the contiguous states. For Alaska or Hawaii give your own, or remove the section.
forest:
  # 1.5 GB. Only the newest release is hosted, so the year and version in this name will need changing.
  url: https://www.mrlc.gov/downloads/sciweb1/shared/mrlc/data-bundles/Annual_NLCD_LndCov_2025_CU_C1V2.zip
  classes: [41, 42, 43]

# A boundary keeps the work to the part that you manage.
# study_area: boundary.gpkg

# These are western agents. `adspipe inspect` on the file under out/downloads lists your region's codes.
agents:
  mountain_pine_beetle: { dca: [11006] }
  douglas_fir_beetle: { dca: [11007] }
  spruce_beetle: { dca: [11009] }
  western_spruce_budworm: { dca: [12040] }
  defoliation: { damage_type: [1, 12, 13, 14] }

schedule:
  cron: "0 3 * * MON"
  time_zone: America/Denver
