# yaml-language-server: $schema=../../docs/pipeline.schema.json
# The Colorado study of Ha (2015), from the yearly shapefiles of 1994-2013 that it used.
# The addresses come from published documentation and were not tried live.
# They may no longer answer, and those of 1994-1999 are inferred from their order: check each with `adspipe inspect`.
crs: EPSG:26913
output: out-yearly-files

damage:
  - { year: 1994, url: "https://www.fs.usda.gov/Internet/FSE_DOCUMENTS/stelprdb5183376.zip" }
  - { year: 1995, url: "https://www.fs.usda.gov/Internet/FSE_DOCUMENTS/stelprdb5183378.zip" }
  - { year: 1996, url: "https://www.fs.usda.gov/Internet/FSE_DOCUMENTS/stelprdb5183409.zip" }
  - { year: 1997, url: "https://www.fs.usda.gov/Internet/FSE_DOCUMENTS/stelprdb5183412.zip" }
  - { year: 1998, url: "https://www.fs.usda.gov/Internet/FSE_DOCUMENTS/stelprdb5183415.zip" }
  - { year: 1999, url: "https://www.fs.usda.gov/Internet/FSE_DOCUMENTS/stelprdb5183420.zip" }
  - { year: 2000, url: "https://www.fs.usda.gov/Internet/FSE_DOCUMENTS/stelprdb5183421.zip" }
  - { year: 2001, url: "https://www.fs.usda.gov/Internet/FSE_DOCUMENTS/stelprdb5183422.zip" }
  - { year: 2002, url: "https://www.fs.usda.gov/Internet/FSE_DOCUMENTS/stelprdb5183428.zip" }
  - { year: 2003, url: "https://www.fs.usda.gov/Internet/FSE_DOCUMENTS/stelprdb5183433.zip" }
  - { year: 2004, url: "https://www.fs.usda.gov/Internet/FSE_DOCUMENTS/stelprdb5183437.zip" }
  - { year: 2005, url: "https://www.fs.usda.gov/Internet/FSE_DOCUMENTS/stelprdb5183443.zip" }
  - { year: 2006, url: "https://www.fs.usda.gov/Internet/FSE_DOCUMENTS/stelprdb5183445.zip" }
  - { year: 2007, url: "https://www.fs.usda.gov/Internet/FSE_DOCUMENTS/stelprdb5183448.zip" }
  - { year: 2008, url: "https://www.fs.usda.gov/Internet/FSE_DOCUMENTS/stelprdb5183454.zip" }
  - { year: 2009, url: "https://www.fs.usda.gov/Internet/FSE_DOCUMENTS/stelprdb5183456.zip" }
  - { year: 2010, url: "https://www.fs.usda.gov/Internet/FSE_DOCUMENTS/stelprdb5247576.zip" }
  - { year: 2011, url: "https://www.fs.usda.gov/Internet/FSE_DOCUMENTS/stelprdb5349026.zip" }
  - { year: 2012, url: "https://www.fs.usda.gov/Internet/FSE_DOCUMENTS/stelprdb5409983.zip" }
  - { year: 2013, url: "https://www.fs.usda.gov/Internet/FSE_DOCUMENTS/stelprdb5447183.zip" }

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
