using AdsPipeline.Engine.Sources;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Sources;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace AdsPipeline.Model.Surveys;

/// <summary>
/// What became of one feature. With no rows it was left out, and <paramref name="Problem"/> says why; or it is of another year.
/// </summary>
internal sealed record ConvertedFeature(string Id, int? Year, string? Problem)
{
    public List<DamageObservation> Observations { get; } = new(1);

    /// <summary>Observations of damage type 9, which records that the observer saw no damage.</summary>
    public int NoDamageObservations { get; init; }

    public SurveyedArea? Surveyed { get; init; }

    public bool IsStored => Observations.Count > 0 || Surveyed is not null;
}

/// <summary>Turns one layer's features into rows: reprojected, repaired, measured and coded. Thread-safe.</summary>
/// <param name="idPrefix">Keeps the row numbers of several layers apart.</param>
internal sealed class FeatureConverter(SourceFile file, SurveyLayer layer, Crs target, string idPrefix)
{
    public const int MaxVertices = 5_000_000;
    public const string NoDamage = "damage type 9, no damage";
    public const string NoYear = "no survey year";
    public const string NoPlace = "coordinates that are not valid in the layer's coordinate system";

    /// <summary>The year of surveyed areas that state none.</summary>
    public const int EveryYear = 0;

    private const double MaxAmount = 1e12;
    private const int NoDamageType = 9;

    // Earth is 40,000 km round, and the largest false easting in use is about 65,000 km.
    private static readonly Envelope AnyMap = new(-1e8, 1e8, -1e8, 1e8);

    private static readonly double[] PercentMidpoints = [2, 7, 20, 40, 75];

    // The last class, over 30 trees, is open, so it counts as the least that it can be.
    private static readonly double[] TreeClassMidpoints = [1, 3.5, 10.5, 23, 31];
    private static readonly string[] NotFlown = ["0", "N", "NO", "NF", "NFL", "FALSE", "NOT FLOWN"];

    private readonly SurveySource settings = (SurveySource)file.Settings;
    private readonly IReadOnlyList<(int First, int? Last)> wantedYears = ((SurveySource)file.Settings).YearRanges;
    private readonly FieldMap fields = layer.Fields;
    private readonly int? fallbackYear = FileYear.Of(file, layer.Name)
        ?? (layer.Role == LayerRole.Surveyed && !layer.Fields.Has("year") ? EveryYear : null);

    public Crs Source { get; } = file.CrsOf(layer.StatedCrs, layer.Place);

    /// <summary>The year of a layer with no features.</summary>
    public int? YearIfEmpty => fallbackYear is { } year && IsWanted(year) ? year : null;

    public ConvertedFeature Convert(VectorFeature feature, Reprojection reprojection)
    {
        var id = fields.Text(feature.Values, "feature_id") ?? $"{idPrefix}{feature.Id}";
        if ((fields.Year(feature.Values) ?? fallbackYear) is not { } year)
        {
            return new(id, null, NoYear);
        }

        if (!IsWanted(year))
        {
            return new(id, year, null);
        }

        var (shape, problem) = Shape(feature, id, reprojection);
        return shape is null ? new(id, year, problem)
            : layer.Role == LayerRole.Damage ? Damage(new(id, year, problem), shape, feature.Values)
            : shape is IPuntal ? new(id, year, "a point cannot be a surveyed area")
            : NotFlown.Contains(fields.Text(feature.Values, "flown")?.ToUpperInvariant()) ? new(id, year, "marked as not flown")
            : new(id, year, problem) { Surveyed = new(year, id, shape.Area / Units.SquareMetresPerHectare, file.Name, Wkb.Write(shape)) };
    }

    /// <summary>Belongs to the calling thread.</summary>
    public Reprojection Reprojection() => Geo.Gdal.Reprojection.Between(Source, target);

    private bool IsWanted(int year) =>
        year == EveryYear || wantedYears.Count == 0 || wantedYears.Any(range => year >= range.First && year <= (range.Last ?? year));

    private (Geometry? Shape, string? Problem) Shape(VectorFeature feature, string id, Reprojection reprojection)
    {
        if (feature.Wkb is { Length: > MaxVertices * 2 * sizeof(double) })
        {
            throw new InputException(
                $"{layer.Place}, feature {id}: has more than the limit of {MaxVertices:N0} vertices. Simplify or split it.");
        }

        var (shape, problem) = Parse(feature.Wkb);
        if (shape is LineString { IsClosed: true, NumPoints: >= 4 } outline)
        {
            (shape, problem) = (Wkb.Factory.CreatePolygon(outline.Coordinates), "a closed line, taken as the polygon that it bounds");
        }

        if (shape is null or { IsEmpty: true } or { Dimension: Dimension.Curve })
        {
            return (null, shape is { IsEmpty: false } ? "a line, which has no area" : problem ?? "no geometry, or an empty one");
        }

        if (!reprojection.Apply(shape) || !AnyMap.Contains(shape.EnvelopeInternal))
        {
            return (null, NoPlace);
        }

        if (shape.Dimension == Dimension.Point)
        {
            return (Wkb.Factory.CreateMultiPointFromCoords(shape.Coordinates), problem);
        }

        var valid = GeometryRepair.ValidPolygons(shape, out var fault);
        problem ??= fault is null ? null : $"invalid geometry: {fault}";
        return valid.Area > 0 ? (valid, problem) : (null, "a polygon with no area");
    }

    public static (Geometry? Shape, string? Problem) Parse(byte[]? wkb, bool strictly = true)
    {
        try
        {
            return wkb is null ? (null, null)
                : strictly ? (Wkb.Read(wkb), null)
                : (Wkb.ReadLeniently(wkb), "invalid geometry: an open or short ring");
        }
        catch (Exception error) when (error is ArgumentException or ParseException)
        {
            return strictly ? Parse(wkb, strictly: false) : (null, "a geometry that is neither polygon nor point");
        }
    }

    private ConvertedFeature Damage(ConvertedFeature result, Geometry shape, object?[] values)
    {
        // Each point of a multipoint takes an equal share.
        var parts = shape is MultiPoint points ? points.Geometries : [shape];
        var hectares = shape is MultiPoint
            ? fields.Number(values, "point_acres") * Units.HectaresPerAcre ?? fields.Number(values, "point_hectares")
            : shape.Area / Units.SquareMetresPerHectare;
        foreach (var part in parts)
        {
            var wkb = Wkb.Write(part);
            for (var slot = 0; slot < fields.Slots; slot++)
            {
                string? dca = fields.Code(values, "dca", slot), host = fields.Code(values, "host", slot);
                var damageType = fields.DamageType(values, slot);
                if (fields.Slots > 1 && dca is null && (slot > 0 || (host is null && damageType is null)))
                {
                    continue;
                }

                result.Observations.Add(new DamageObservation(
                    result.Year!.Value, result.Id, part is Point ? FeatureKind.Point : FeatureKind.Area,
                    dca ?? (settings.Dca is { } given ? AgentRule.Normalise(given) : null), host, damageType,
                    (int?)fields.Number(values, "forest_type", slot, 1, 99_998),
                    Trees(values, slot, hectares, part is Point) / parts.Length,
                    Midpoint(values, "percent_affected_class", slot, PercentMidpoints), fields.Code(values, "severity", slot),
                    hectares / parts.Length, file.Name, wkb));
            }
        }

        if (result.Observations.Exists(row => row.Trees > MaxAmount || row.AreaHa > MaxAmount))
        {
            throw new InputException(
                $"{layer.Place}: feature {result.Id} has a weight over {MaxAmount:0e0} trees or hectares, which no survey could find. "
                + "Correct it, or check which field is read for it.");
        }

        var undamaged = result.Observations.RemoveAll(row => row.DamageTypeCode == NoDamageType) / parts.Length;
        var reason = undamaged > 0 ? NoDamage : "no observation in any slot";
        return result with { NoDamageObservations = undamaged, Problem = result.IsStored ? result.Problem : reason };
    }

    /// <summary>On an area a count of 0 is the surveys' way to give none.</summary>
    private double? Trees(object?[] values, int slot, double? hectares, bool isPoint) =>
        fields.Number(values, "trees", slot)
        ?? fields.Number(values, "trees_midpoint", slot)
        ?? Midpoint(values, "trees_class", slot, TreeClassMidpoints)
        ?? fields.Number(values, "trees_per_acre", slot) * hectares / Units.HectaresPerAcre
        ?? (isPoint ? fields.Number(values, "trees", slot, min: 0) : null);

    private double? Midpoint(object?[] values, string meaning, int slot, double[] midpoints) =>
        fields.Number(values, meaning, slot, 1, midpoints.Length) is { } number ? midpoints[(int)number - 1] : null;
}
