namespace AdsPipeline.Engine.Warehouse;

/// <summary>The coordinate system of every geometry column, in the forms that the database and GeoParquet state it.</summary>
internal sealed record Georeference(string Name, string? Code, string Wkt, string ProjJson);
