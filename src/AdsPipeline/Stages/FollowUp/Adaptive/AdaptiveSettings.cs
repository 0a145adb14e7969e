using AdsPipeline.Engine.Configuration;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Model.Trees;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.FollowUp.Adaptive;

[Section("adaptive", "Strip adaptive cluster sampling on a grid of tree counts.")]
internal sealed record AdaptiveSettings : ICheckedSettings, ICrossCheckedSettings
{
    public const double DefaultCellM = 60;

    [Setting("A file of counts, crowns or points. By default the crowns stage's red crowns, else the survey's points.", Shorthand = true)]
    public DataSource? Counts { get; init; }

    [Setting("Count this agent's survey points, even where there are crowns.")]
    public string? Agent { get; init; }

    [Setting(
        "Count this year's survey points or images. The latest by default.", Min = SurveySource.FirstYear, Max = SurveySource.LastYear)]
    public int? Year { get; init; }

    [Setting("The side of a cell in metres: 60, or a raster's own.", Min = 0.1, Max = 100_000)]
    public double? CellM { get; init; }

    [Setting("West, south, east and north of a grid made from points or crowns. By default it just covers them.")]
    public IReadOnlyList<double> Extent { get; init; } = [];

    [Setting("A cell with at least this count grows a network.", Positive = true)]
    public double MinCount { get; init; } = 1;

    [Setting("The strips of the sample, 1 being the southernmost. Drawn at random by default.", Min = 1)]
    public IReadOnlyList<int> Strips { get; init; } = [];

    [Setting("How many strips to draw. By default the fewest that meet the target error.", Min = 1)]
    public int? SampleSize { get; init; }

    [Setting("The percent standard error that sets the number of strips.", Positive = true, Max = 1000)]
    public double TargetSe { get; init; } = 20;

    [Setting("The level of the intervals.", Min = 0.5, Max = 0.9999)]
    public double Confidence { get; init; } = 0.95;

    [Setting("Simulated samples of each design: 10,000, or fewer on a very large grid.", Min = 10, Max = 1_000_000)]
    public int? Replicates { get; init; }

    internal Envelope? Box => Extent is [var west, var south, var east, var north] ? new(west, east, south, north) : null;

    public IEnumerable<(string Key, string Problem)> Check()
    {
        if (Strips.Count > 0 && SampleSize is not null)
        {
            yield return ("sample_size", "cannot be given with a list of strips. Keep one.");
        }

        foreach (var repeated in Strips.CountBy(strip => strip).Where(strip => strip.Value > 1))
        {
            yield return ("strips", $"has strip {repeated.Key} twice. Strips are drawn without replacement, so list each once.");
        }

        if (Extent.Count > 0 && !(Extent is [var west, var south, var east, var north] && west < east && south < north))
        {
            yield return ("extent", "needs four numbers: west, south, east, north.");
        }
    }

    public IEnumerable<(string Key, string Problem)> Check(PipelineConfig config) =>
        Agent is null ? [] : TreeMap.CheckAgent("agent", Agent, config);
}

/// <summary>The inputs of the published sample size. The defaults are those of Coggins, Coops and Wulder (2010).</summary>
internal sealed record PublishedSizeSettings
{
    [Setting("Without a file: the greatest count expected in a cell, less the least.", Positive = true, Max = 1e9)]
    public double? CountRange { get; init; }

    [Setting("Without a file: the cells in a strip.", Min = 1)]
    public int? CellsPerStrip { get; init; }

    [Setting("The acceptable error of the mean, in trees a cell.", Min = 1e-9)]
    public double ErrorPerCell { get; init; } = 5;

    [Setting("The confidence with which that error is to be met.", Min = 0.5, Max = 0.9999)]
    public double Confidence { get; init; } = 0.98;
}
