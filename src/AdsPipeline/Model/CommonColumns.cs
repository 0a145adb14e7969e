using AdsPipeline.Engine.Warehouse;

[assembly: CommonColumn("year", "Survey year.")]
[assembly: CommonColumn("agent", "An agent of pipeline.yaml, or all for every observation.")]
[assembly: CommonColumn("transect_id", "The transect; 1 is the southernmost.")]
[assembly: CommonColumn(
    ColumnDefinition.Geometry, "The geometry as well-known binary, in the system given by crs_wkt in pipeline_metadata.")]
