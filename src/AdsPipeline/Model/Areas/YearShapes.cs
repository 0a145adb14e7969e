using AdsPipeline.Engine;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo.Overlay;

namespace AdsPipeline.Model.Areas;

/// <summary>What a year's damage asks of a grid.</summary>
/// <param name="Edges">West, south, east and north of the features that belong on it; empty if there are none.</param>
/// <param name="MappedHa">The sum of those features' areas.</param>
internal sealed record DamageReach(double[] Edges, double MappedHa)
{
    public static DamageReach Of(BoundingBox box, double mappedHa) =>
        new(box.IsEmpty ? [] : [box.West, box.South, box.East, box.North], mappedHa);

    public BoundingBox ToBox() =>
        Edges is [var west, var south, var east, var north] ? new(west, south, east, north) : BoundingBox.Empty;
}

/// <summary>One year's <see cref="DamageShapes"/>, as an input of later units.</summary>
internal sealed class YearShapes(UnitResult result) : IUnitInput
{
    public const string FileName = "shapes.bin", ReachValue = "reach";

    public int Year => result.Year!.Value;

    public string Label => $"the {Year} damage";

    public string Hash => field ??= result.Only(FileName).Hash;

    public bool IsStale => result.IsStale;

    /// <summary>False only for `status`, of a result that an earlier release left.</summary>
    public bool IsComputed => result.Manifest.Files.ContainsKey(FileName);

    public DamageReach Reach =>
        IsComputed ? result.Get<DamageReach>(ReachValue) : throw new NotComputedException(result.Label);

    public long Bytes => IsComputed ? result.Manifest.Files[FileName].Bytes : 0;

    public string Path => result.File(FileName)!;

    public DamageShapes Load() => DamageShapes.Read(Path);
}
