using AdsPipeline.Engine;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Agents;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Surveys;

internal sealed record YearFacts(int Features, int Observations);

/// <summary>One year's survey, as an input of later units. Thread-safe.</summary>
/// <param name="sources">The results that hold its rows.</param>
internal sealed class SurveyYear(UnitResult result, IReadOnlyList<UnitResult> sources) : IUnitInput
{
    public const string FactsValue = "facts";
    public const string ContentFolder = "content/";
    public const string SurveyedFile = ContentFolder + "surveyed.wkb";

    // Units of one year that run close together share a reading, but twenty years are never held at once.
    private readonly WeakReference<List<DamageFeature>?> features = new(null);

    public int Year => result.Year!.Value;

    public YearFacts Facts { get; } = result.Get<YearFacts>(FactsValue);

    public string Label => $"the {Year} survey";

    public string Hash => field ??= result.Only(ContentFolder).Hash;

    public bool IsStale => result.IsStale;

    public bool HasSurveyedAreas => result.Manifest.Files.ContainsKey(SurveyedFile);

    /// <summary>Reads the year's features, in a fixed order.</summary>
    public IReadOnlyList<DamageFeature> Features()
    {
        lock (features)
        {
            if (!features.TryGetTarget(out var all))
            {
                features.SetTarget(all = FeatureIndex.Load(result, sources));
            }

            return all;
        }
    }

    public List<DamageFeature> Features(Agent agent) => [.. Features().Where(feature => feature.Has(agent))];

    /// <summary>What was flown, as polygons that do not overlap; null where the sources do not say.</summary>
    public List<Polygon>? Surveyed() =>
        result.File(SurveyedFile) is { } path ? [.. Dissolve.Parts(Wkb.Read(File.ReadAllBytes(path)))] : null;

    /// <summary>The flown share of each cell; null where the sources do not say.</summary>
    public float[]? SurveyedShare(Grid grid) => Surveyed() is { } flown ? new CellCoverage(grid).OfAll(flown) : null;
}
