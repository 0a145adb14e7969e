using AdsPipeline.Engine.Configuration;

namespace AdsPipeline.Stages.FollowUp.Crowns;

[Section("crowns", "Tree crowns, classed as green, red or grey, from aerial photographs.")]
internal sealed record CrownSettings
{
    public const double DefaultCellM = 60, SmallestCellM = 10, LargestCellM = 10_000;

    [Setting("Georeferenced red, green and blue images at 10 to 30 cm; `path` may match several.", Shorthand = true)]
    public required IReadOnlyList<ImageSource> Images { get; init; }

    [Setting("The side of the cells in which crowns are counted.", Min = SmallestCellM, Max = LargestCellM)]
    public double CellM { get; init; } = DefaultCellM;

    [Setting("The steps of delineation.")]
    public ThresholdSettings Thresholds { get; init; } = new();
}

internal sealed record ImageSource : DataSource
{
    [Setting("The year in which it was taken.", Min = 1900, Max = 2200)]
    public int? Year { get; init; }

    [Setting("Crowns that another tool found, in place of detection: DeepForest's CSV, Pascal VOC or a GIS layer.")]
    public DataSource? Detections { get; init; }

    internal override bool TakesManyFiles => true;
}
