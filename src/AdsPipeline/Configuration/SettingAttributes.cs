namespace AdsPipeline.Configuration;

/// <summary>
/// Makes a record the top-level section of pipeline.yaml with this key. Its properties, in snake case, are the section's keys.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class SectionAttribute(string key, string description) : Attribute
{
    public string Key => key;

    public string Description => description;
}

/// <summary>Describes a key. The limits hold for a number, or for each number of a list.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class SettingAttribute(string description) : Attribute
{
    public string Description => description;

    public double Min { get; init; } = double.NegativeInfinity;

    public double Max { get; init; } = double.PositiveInfinity;

    /// <summary>The number must be above zero.</summary>
    public bool Positive { get; init; }

    /// <summary>A plain value or list in place of the whole mapping stands for this key, as `forest: cover.gpkg` does for `path`.</summary>
    public bool Shorthand { get; init; }
}

/// <summary>Rules that span keys. They are checked once the mapping's values have the right types.</summary>
internal interface ICheckedSettings
{
    /// <summary>Each problem with the key, in this mapping, that it is about; "" for the mapping itself.</summary>
    IEnumerable<(string Key, string Problem)> Check();
}

/// <summary>Rules that reach into other sections, such as the name of an agent. For a whole section only.</summary>
internal interface ICrossCheckedSettings
{
    /// <summary>Each problem with the key, in this section, that it is about.</summary>
    IEnumerable<(string Key, string Problem)> Check(PipelineConfig config);
}
