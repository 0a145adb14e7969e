namespace AdsPipeline;

/// <summary>
/// Makes a record the top-level section of pipeline.yaml with this key. Its properties, in snake case, are the section's keys.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class SectionAttribute(string key, string description) : Attribute
{
    public string Key => key;

    public string Description => description;
}

/// <summary>Describes a key. The limits hold for a number, or for each number of a list.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class SettingAttribute(string description) : Attribute
{
    public string Description => description;

    public double Min { get; init; } = double.NegativeInfinity;

    public double Max { get; init; } = double.PositiveInfinity;

    /// <summary>The number must be above zero.</summary>
    public bool Positive { get; init; }

    /// <summary>A plain value or list in place of the whole mapping stands for this key, as `forest: cover.gpkg` does for `path`.</summary>
    public bool Shorthand { get; init; }
}
