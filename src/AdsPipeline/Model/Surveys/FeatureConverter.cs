using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Overlay;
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
    public const string NoPlace = "coordinates that are not valid in the layer's coordinate system";

    /// <summary>The year of surveyed areas that state none.</summary>
    public const int EveryYear = 0;

    private const double MaxAmount = 1e12;

    // Between common projections an edge of 5 km bows by about half a metre, which is far below a sketch
    // map's precision.
    private const double LongDamageEdgeKm = 5;

    // Earth is 40,000 km round, and the largest false easting in use is about 65,000 km.
    private static readonly Envelope AnyMap = new(-1e8, 1e8, -1e8, 1e8);

    private readonly SourceFile file;
    private readonly SurveyLayer layer;
    private readonly Crs target;
    private readonly string idPrefix;
    private readonly IReadOnlyList<(int First, int? Last)> wantedYears;
    private readonly SurveyCells cells;
    private readonly ObservationReader observations;
    private readonly FlownMarks flown;
    private readonly bool isMoved, isInDegrees;

    /// <param name="idPrefix">Keeps the row numbers of several layers apart.</param>
    /// <param name="codes">The built-in names and rules by default.</param>
    public FeatureConverter(SourceFile file, SurveyLayer layer, Crs target, string idPrefix, CodeBook? codes = null)
    {
        this.file = file;
        this.layer = layer;
        this.target = target;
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
        isMoved = !Source.IsSame(target);
        isInDegrees = Source.IsGeographic;
        file.WarnOfBallpark(Source, target, layer.Place, layer.Log);
    }

    public Crs Source { get; }

    /// <summary>The year of features that carry none.</summary>
    public int? FallbackYear { get; }

    /// <summary>The year of a layer with no features.</summary>
    public int? YearIfEmpty => FallbackYear is { } year && IsWanted(year) ? year : null;

    public static (Geometry? Shape, string? Problem) Parse(byte[]? wkb) => FeatureShape.Parse(wkb);

    public ConvertedFeature Convert(VectorFeature feature, Reprojection reprojection)
    {
        var values = new FeatureValues(feature.Values);
        var id = cells.Text(values, "feature_id") ?? $"{idPrefix}{feature.Id}";
        var ownYear = cells.Year(values);
        var converted = (ownYear ?? FallbackYear) switch
        {
            null => new ConvertedFeature(id, null, NoYear) { IsLost = true },
            { } year when !IsWanted(year) => new ConvertedFeature(id, year, null),
            { } year =>
                Convert(feature, values, new ConvertedFeature(id, year, null) { HasOwnYear = ownYear is not null }, reprojection),
        };
        return values.Unread is { } unread ? converted with { Unread = unread } : converted;
    }

    /// <summary>Belongs to the calling thread.</summary>
    public Reprojection Reprojection() => Geo.Gdal.Reprojection.Between(Source, target);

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

    private ConvertedFeature Convert(
        VectorFeature feature, FeatureValues values, ConvertedFeature result, Reprojection reprojection)
    {
        var (shape, problem) = Shape(feature, result.Id, reprojection);
        if (shape is null)
        {
            return result with { Problem = problem, IsLost = true };
        }

        if (layer.Role == LayerRole.Damage)
        {
            return Damage(result, problem, shape, values);
        }

        if (shape is IPuntal)
        {
            return result with { Problem = "a point cannot be a surveyed area", IsLost = true };
        }

        if (!flown.WasFlown(values))
        {
            return result with { Problem = "marked as not flown", NotFlown = shape };
        }

        var hectares = shape.Area / Units.SquareMetresPerHectare;
        return result with { Problem = problem, Surveyed = new(result.Year!.Value, result.Id, hectares, file.Name, Wkb.Write(shape)) };
    }

    private (Geometry? Shape, string? Problem) Shape(VectorFeature feature, string id, Reprojection reprojection)
    {
        if (feature.Wkb is { Length: > MaxVertices * 2 * sizeof(double) })
        {
            throw new InputException(
                $"{layer.Place}, feature {id}: has more than the limit of {MaxVertices:N0} vertices. Simplify or split it.");
        }

        var (shape, problem) = Parse(feature.Wkb);
        if (shape is MultiLineString { NumGeometries: 1 } single)
        {
            shape = single[0];
        }

        if (shape is LineString { IsClosed: true, NumPoints: >= 4 } outline)
        {
            shape = Wkb.Factory.CreatePolygon(outline.Coordinates);
            problem = "a closed line, taken as the polygon that it bounds";
        }

        if (shape is null or { IsEmpty: true })
        {
            var unreadable = feature.Fault is { } fault ? $"a geometry that cannot be read: {fault}" : problem;
            return (null, unreadable ?? "no geometry, or an empty one");
        }

        if (shape.Dimension == Dimension.Curve)
        {
            return (null, "a line, which has no area");
        }

        if (isMoved)
        {
            shape = layer.Role == LayerRole.Damage
                ? Projections.WithShortEdges(shape, isInDegrees, LongDamageEdgeKm)
                : Projections.WithShortEdges(shape, isInDegrees);
        }

        if (!reprojection.Apply(shape) || !AnyMap.Contains(shape.EnvelopeInternal))
        {
            return (null, NoPlace);
        }

        if (shape.Dimension == Dimension.Point)
        {
            return (Wkb.Factory.CreateMultiPointFromCoords(shape.Coordinates), problem);
        }

        var valid = GeometryRepair.ValidPolygons(shape, out var invalidity, layer.HasLooseRings);
        problem ??= invalidity is null ? null : $"invalid geometry: {invalidity}";
        return valid.Area > 0 ? (valid, problem) : (null, "a polygon with no area");
    }

    private ConvertedFeature Damage(ConvertedFeature result, string? repair, Geometry shape, FeatureValues values)
    {
        // Each point of a multipoint takes an equal share.
        var parts = shape is MultiPoint points ? points.Geometries : [shape];
        var hectares = shape is MultiPoint
            ? cells.Amount(values, "point_acres") * Units.HectaresPerAcre ?? cells.Amount(values, "point_hectares")
            : shape.Area / Units.SquareMetresPerHectare;
        string? noDamage = null;
        foreach (var part in parts)
        {
            var blank = new DamageObservation(
                result.Year!.Value, result.Id, part is Point ? FeatureKind.Point : FeatureKind.Area,
                null, null, null, null, null, null, null, hectares / parts.Length, file.Name, Wkb.Write(part));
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
