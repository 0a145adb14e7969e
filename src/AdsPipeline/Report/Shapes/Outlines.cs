namespace AdsPipeline.Report.Shapes;

/// <summary>Shapes of one kind, such as an agent's cores, with their facts. Web/map/map-files.js reads them.</summary>
internal sealed record Outlines(string Kind, PackedShapes Shapes)
{
    public string? Agent { get; init; }

    /// <summary>The layer of zones that they are.</summary>
    public string? Layer { get; init; }

    /// <summary>Columns of <see cref="PackedNumbers"/>, with one number a shape.</summary>
    public Dictionary<string, byte[]> Values { get; init; } = [];

    /// <summary>Each shape's name, or the names that a column of <see cref="Values"/> counts in.</summary>
    public IReadOnlyList<string>? Names { get; init; }
}
