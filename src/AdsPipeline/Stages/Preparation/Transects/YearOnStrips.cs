using System.Collections.Concurrent;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Stages.Preparation.Transects;

/// <summary>One year's features laid over the strips. Areas are in square metres. Thread-safe.</summary>
internal sealed class YearOnStrips
{
    private readonly ZoneOverlay overlay;

    // An agent, its code, its host and its forest type are often the very same features.
    private readonly ConcurrentDictionary<IReadOnlyList<Patch>, Lazy<ZoneAreas>> measured = new(
        EqualityComparer<IReadOnlyList<Patch>>.Create((a, b) => a!.SequenceEqual(b!), patches => patches.Count));

    public YearOnStrips(IReadOnlyList<DamageFeature> features, IZones strips)
    {
        Features = features;
        Strips = strips;
        Rows = [.. features.Index().SelectMany(feature => feature.Item.Observations, (feature, row) => new FeatureRow(feature.Index, row))];
        Shapes = ShapesOf(features);
        overlay = new ZoneOverlay(strips, Shapes);
        Parts = overlay.SplitEachShape();
    }

    public IReadOnlyList<DamageFeature> Features { get; }

    /// <summary>Every observation, in the order of the features.</summary>
    public List<FeatureRow> Rows { get; }

    public IZones Strips { get; }

    /// <summary>One for each feature.</summary>
    public ShapeSet Shapes { get; }

    /// <summary>For each feature, its area in each strip that it reaches.</summary>
    public (int Zone, double Area)[][] Parts { get; }

    public ZoneAreas Measure(FeatureGroup group) =>
        measured.GetOrAdd(group.Patches, patches => new(() => overlay.Measure(patches))).Value;

    private static ShapeSet ShapesOf(IReadOnlyList<DamageFeature> features)
    {
        const int BytesInAVertex = 2 * sizeof(double);
        var builder = new ShapeSetBuilder(features.Sum(feature => feature.Observations[0].GeomWkb.Length / BytesInAVertex));
        foreach (var feature in features)
        {
            if (feature.Kind == FeatureKind.Area)
            {
                builder.AddWkb(feature.Observations[0].GeomWkb);
            }
            else
            {
                builder.Add(feature.Footprint ?? feature.Geometry);
            }
        }

        return builder.Build();
    }
}
