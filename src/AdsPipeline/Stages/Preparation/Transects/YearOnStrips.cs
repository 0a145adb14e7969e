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
        Shapes = ShapeSet.Of([.. features.Select(feature => feature.Footprint ?? feature.Geometry)]);
        overlay = new ZoneOverlay(strips, Shapes);
        Parts = overlay.SplitEachShape();
    }

    public IReadOnlyList<DamageFeature> Features { get; }

    public IZones Strips { get; }

    /// <summary>One for each feature.</summary>
    public ShapeSet Shapes { get; }

    /// <summary>For each feature, its area in each strip that it reaches.</summary>
    public (int Zone, double Area)[][] Parts { get; }

    public ZoneAreas Measure(FeatureGroup group) =>
        measured.GetOrAdd(group.Patches, patches => new(() => overlay.Measure(patches))).Value;
}
