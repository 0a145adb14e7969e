using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Sources;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Surveys;

/// <summary>
/// What became of one feature. With no rows it was left out, and <paramref name="Problem"/> says why; or it is of another year.
/// </summary>
internal sealed record ConvertedFeature(string Id, int? Year, string? Problem)
{
    public List<DamageObservation> Observations { get; } = new(1);

    /// <summary>How the feature, or one of its slots, says that the observer saw no damage.</summary>
    public string? NoDamage { get; init; }

    public SurveyedArea? Surveyed { get; init; }

    /// <summary>Ground that is marked as not flown.</summary>
    public Geometry? NotFlown { get; init; }

    /// <summary>Whether it was left out because it cannot be used, rather than because of what it says.</summary>
    public bool IsLost { get; init; }

    public bool HasOwnYear { get; init; }

    /// <summary>Its values that were present but not understood.</summary>
    public IReadOnlyList<string> Unread { get; init; } = [];

    public bool IsStored => Observations.Count > 0 || Surveyed is not null;
}

/// <summary>Turns one layer's features into rows: reprojected, repaired, measured and coded. Thread-safe.</summary>
internal sealed class FeatureConverter
{
    public const int MaxVertices = 5_000_000;
    public const string NoDamage = "damage type 9, no damage";
    public const string NoYear = "no survey year";

    /// <summary>The year of surveyed areas that state none.</summary>
    public const int EveryYear = 0;

    private const double MaxAmount = 1e12;

    private readonly SourceFile file;
    private readonly SurveyLayer layer;
    private readonly string idPrefix;
    private readonly IReadOnlyList<(int First, int? Last)> wantedYears;
    private readonly SurveyCells cells;
    private readonly ObservationReader observations;
    private readonly FlownMarks flown;
    private readonly FeaturePlacing placing;

    /// <param name="idPrefix">Keeps the row numbers of several layers apart.</param>
    /// <param name="codes">The built-in names and rules by default.</param>
    public FeatureConverter(SourceFile file, SurveyLayer layer, Crs target, string idPrefix, CodeBook? codes = null)
    {
        this.file = file;
        this.layer = layer;
        this.idPrefix = idPrefix;
        var settings = (SurveySource)file.Settings;
        codes ??= CodeBook.BuiltIn;
        wantedYears = settings.YearRanges;
        cells = new SurveyCells(layer.Fields, layer.Place, codes, layer.Log);
        observations = new ObservationReader(layer, cells, settings, codes);
        flown = new FlownMarks(layer, cells);
        FallbackYear = FileYear.Of(file, layer.Name)
            ?? (layer.Role == LayerRole.Surveyed && !layer.Fields.Has("year") ? EveryYear : null);
        Source = file.CrsOf(layer.StatedCrs, layer.Place);
        placing = new FeaturePlacing(layer, Source, target);
        file.WarnOfBallpark(Source, target, layer.Place, layer.Log);
    }

    public Crs Source { get; }

    /// <summary>The year of features that carry none.</summary>
    public int? FallbackYear { get; }

    /// <summary>The year of a layer with no features.</summary>
    public int? YearIfEmpty => FallbackYear is { } year && IsWanted(year) ? year : null;

    public static (Geometry? Shape, string? Problem) Parse(byte[]? wkb) => FeatureShape.Parse(wkb);

    public ConvertedFeature Convert(VectorFeature feature)
    {
        var values = new FeatureValues(feature.Values);
        var id = cells.Text(values, "feature_id") ?? $"{idPrefix}{feature.Id}";
        var ownYear = cells.Year(values);
        var converted = (ownYear ?? FallbackYear) switch
        {
            null => new ConvertedFeature(id, null, NoYear) { IsLost = true },
            { } year when !IsWanted(year) => new ConvertedFeature(id, year, null),
            { } year =>
                Convert(feature, values, new ConvertedFeature(id, year, null) { HasOwnYear = ownYear is not null }),
        };
        return values.Unread is { } unread ? converted with { Unread = unread } : converted;
    }

    /// <summary>
    /// The year of a feature that is not converted, if it is among the source's `years`. Nothing is logged.
    /// </summary>
    public int? WantedYear(VectorFeature feature)
    {
        var own = layer.Fields.Places("year")
            .Select(place => CellText.Year(feature.Values[place]).Value)
            .FirstOrDefault(year => year > 0);
        return (own ?? FallbackYear) is { } year && IsWanted(year) ? year : null;
    }

    private bool IsWanted(int year) =>
        year == EveryYear || wantedYears.Count == 0 || wantedYears.Any(range => year >= range.First && year <= (range.Last ?? year));

    private ConvertedFeature Convert(VectorFeature feature, FeatureValues values, ConvertedFeature result)
    {
        if (feature.Wkb is { Length: > MaxVertices * 2 * sizeof(double) })
        {
            throw new InputException(
                $"{layer.Place}, feature {result.Id}: has more than the limit of {MaxVertices:N0} vertices. "
                + "Simplify or split it.");
        }

        if (layer.Role == LayerRole.Damage && placing.PlacePlainRing(feature.Wkb) is var (ring, squareMetres))
        {
            return Damage(result, null, values, FeatureKind.Area, squareMetres / Units.SquareMetresPerHectare, ring);
        }

        var (shape, problem) = placing.Place(feature);
        if (shape is null)
        {
            return result with { Problem = problem, IsLost = true };
        }

        var hectares = shape.Area / Units.SquareMetresPerHectare;
        if (layer.Role == LayerRole.Damage)
        {
            return shape is MultiPoint points
                ? Points(result, problem, points, values)
                : Damage(result, problem, values, FeatureKind.Area, hectares, Wkb.Write(shape));
        }

        if (shape is IPuntal)
        {
            return result with { Problem = "a point cannot be a surveyed area", IsLost = true };
        }

        if (!flown.WasFlown(values))
        {
            return result with { Problem = "marked as not flown", NotFlown = shape };
        }

        return result with { Problem = problem, Surveyed = new(result.Year!.Value, result.Id, hectares, file.Name, Wkb.Write(shape)) };
    }

    private ConvertedFeature Points(ConvertedFeature result, string? repair, MultiPoint points, FeatureValues values)
    {
        var hectares = cells.Amount(values, "point_acres") * Units.HectaresPerAcre ?? cells.Amount(values, "point_hectares");
        return Damage(result, repair, values, FeatureKind.Point, hectares, Array.ConvertAll(points.Geometries, Wkb.Write));
    }

    /// <param name="parts">A polygon, or the points of a multipoint, each of which takes an equal share.</param>
    private ConvertedFeature Damage(
        ConvertedFeature result, string? repair, FeatureValues values, FeatureKind kind, double? hectares,
        params ReadOnlySpan<byte[]> parts)
    {
        string? noDamage = null;
        foreach (var part in parts)
        {
            var blank = new DamageObservation(
                result.Year!.Value, result.Id, kind,
                null, null, null, null, null, null, null, hectares / parts.Length, file.Name, part);
            for (var slot = 0; slot < layer.Fields.Slots; slot++)
            {
                noDamage = observations.Read(values, slot, blank, 1.0 / parts.Length, result.Observations)
                    ?? noDamage;
            }
        }

        if (result.Observations.Exists(row => row.Trees > MaxAmount || row.AreaHa > MaxAmount))
        {
            throw new InputException(
                $"{layer.Place}: feature {result.Id} has a weight over {MaxAmount:0e0} trees or hectares, which no survey could find. "
                + "Correct it, or check which field is read for it.");
        }

        return result with { NoDamage = noDamage, Problem = result.IsStored ? repair : noDamage ?? "no observation in any slot" };
    }
}
