using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Setup;

/// <param name="Agent">The default agent that the code belongs to, if any.</param>
/// <param name="Name">Its built-in name, or else what the file first calls it.</param>
internal sealed record CodeCount(string Code, string? Agent, string? Name, long Observations)
{
    /// <summary>The sum of its polygons, so overlaps count twice. It is 0 where the coordinate system is unknown.</summary>
    public double MappedHa { get; init; }

    public double Trees { get; init; }

    public CodeCount Plus(CodeCount other) => this with
    {
        Observations = Observations + other.Observations,
        MappedHa = MappedHa + other.MappedHa,
        Trees = Trees + other.Trees,
    };
}

internal sealed record YearCount(int Year, long Features);

/// <param name="Fields">The fields that would be read for each meaning.</param>
/// <param name="Notes">What would stop a run, or surprise its user, and the setting that helps.</param>
internal sealed record LayerInspection(
    string Name, LayerRole Role, string? Crs, long Features, long Points, long FeaturesWithoutYear, IReadOnlyList<YearCount> Years,
    IReadOnlyList<CodeCount> Agents, IReadOnlyDictionary<string, string[]> Fields, IReadOnlyList<string> OtherFields,
    IReadOnlyList<string> Notes)
{
    /// <summary>For a layer that lacks years, the field that seems to hold them.</summary>
    public string? YearField { get; init; }

    /// <summary>For a layer that lacks agents, the field that seems to hold them.</summary>
    public string? AgentField { get; init; }

    /// <summary>For a layer that is not read, the field that could name its shapes as zones.</summary>
    public string? NameField { get; init; }

    /// <summary>Why it is not read; null if it is.</summary>
    public string? Reason { get; init; }

    public bool HoldsLines { get; init; }
}
