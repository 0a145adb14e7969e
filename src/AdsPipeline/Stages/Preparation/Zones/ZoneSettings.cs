using AdsPipeline.Model.Sources;

namespace AdsPipeline.Stages.Preparation.Zones;

[Section("zones", "Layers of areas, such as counties, fires or plots, in which to measure damage. Each has a name of your choice.")]
internal sealed class ZoneLayers : Dictionary<string, ZoneSource>;

/// <summary>Polygons, or points or lines with a buffer. They may overlap.</summary>
internal sealed record ZoneSource : PolygonSource
{
    [Setting("The field that names a zone. Shapes with one name are one zone.")]
    public string NameField { get; init; } = "name";

    [Setting("Takes all ground within this distance of each shape. Points and lines need it.", Positive = true, Max = 500_000)]
    public double? BufferM { get; init; }

    [Setting("Whether long edges keep the course that they have in the file's system, such as along a parallel.")]
    public bool FollowEdges { get; init; }
}
