using AdsPipeline.Model.Sources;

namespace AdsPipeline.Stages.Preparation.Frame;

[Section("transects", "The strips that could be flown: parallel ones, or the user's own polygons under `path`.")]
internal sealed record TransectSettings : PolygonSource
{
    public const int MaxCount = 100_000;

    [Setting("The width of a strip.", Min = 1, Max = 1e6)]
    public double WidthM { get; init; } = 3200;

    [Setting("The direction of flight in degrees from grid north; 90 is east-west.", Min = -360, Max = 360)]
    public double Bearing { get; init; } = 90;

    [Setting(
        "The corner where strip 1 starts, as [x, y] in the project's CRS. By default the strips cover the study area, else the forest, "
        + "else the data.", Min = -1e8, Max = 1e8)]
    public IReadOnlyList<double>? Southwest { get; init; }

    [Setting("The length of a strip.", Min = 1, Max = 2e7)]
    public double? LengthM { get; init; }

    [Setting("The number of strips.", Min = 1, Max = MaxCount)]
    public int? Count { get; init; }

    internal override bool IsOptional => true;

    /// <summary>Whether the strips are fixed by the settings alone.</summary>
    internal bool IsComplete => IsGiven || (Southwest is not null && LengthM is not null && Count is not null);

    public override IEnumerable<(string Key, string Problem)> Check() =>
    [
        .. base.Check(),
        .. Southwest is { Count: not 2 } ? [("southwest", "must be two numbers, [x, y].")] : Array.Empty<(string, string)>(),
        .. IsGiven && (Southwest, LengthM, Count) is not (null, null, null)
            ? [("", "has its own strips, so `southwest`, `length_m` and `count` do not apply. Remove them.")]
            : Array.Empty<(string, string)>(),
    ];
}
