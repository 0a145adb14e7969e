using AdsPipeline.Engine;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Geo.Overlay;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Model.Frame;

/// <summary>A box in the project's CRS.</summary>
internal sealed record Bounds(double West, double South, double East, double North)
{
    public static Bounds Of(Envelope box) => new(box.MinX, box.MinY, box.MaxX, box.MaxY);

    public Envelope ToEnvelope() => new(West, East, South, North);
}

/// <param name="Bearing">Degrees clockwise from grid north, from 0 up to 180.</param>
internal sealed record StripLayout(double X, double Y, double Bearing, double WidthM, double LengthM, int Count)
{
    public ParallelStrips ToStrips() => new(new Coordinate(X, Y), Bearing, WidthM, LengthM, Count);
}

/// <param name="Layout">Null for the user's own strips.</param>
/// <param name="FittedToData">Whether the extent came from the surveys, for want of anything else.</param>
internal sealed record FrameFacts(string CrsWkt, Bounds Extent, StripLayout? Layout, bool FittedToData);

/// <summary>Where the analysis takes place. It does not change when a year is added. Thread-safe.</summary>
internal sealed class StudyFrame(UnitResult result) : IUnitInput
{
    public const string FactsValue = "facts", StripsFile = "strips.wkb", StudyAreaFile = "study_area.wkb";
    public const double FarMetres = 50_000;

    /// <summary>Nothing nearer than this to the rest of a survey is taken for a mistyped coordinate.</summary>
    public const double StrayMetres = 300_000;

    public FrameFacts Facts { get; } = result.Get<FrameFacts>(FactsValue);

    public string Label => "the frame";

    public string Hash => result.Hash;

    public bool IsStale => result.IsStale;

    public Crs Crs => field ??= new Crs(Facts.CrsWkt);

    /// <summary>The box around the study area and the strips.</summary>
    public Envelope Extent => Facts.Extent.ToEnvelope();

    /// <summary>The `study_area` as one multipolygon, or null.</summary>
    public Geometry? StudyArea => field ??= Read(StudyAreaFile);

    /// <summary>Every strip, in the frame or not; zone 0 is transect 1.</summary>
    public IZones Strips =>
        field ??= Facts.Layout?.ToStrips() ?? (IZones)new PolygonZones(((GeometryCollection)Read(StripsFile)!).Geometries);

    public Grid GridOf(double cellSize) => Grid.Covering(Extent, cellSize);

    /// <summary>Such features are warned of. They count in damage_total, but must not stretch a raster.</summary>
    public bool IsFarOutside(Envelope feature) => Extent.Distance(feature) > FarMetres;

    /// <summary>Whether a feature that is not far outside reaches so far beyond the frame that a vertex is probably mistyped.</summary>
    public bool HasStrayVertex(Envelope feature)
    {
        var near = Extent;
        near.ExpandBy(StrayMetres);
        return !IsFarOutside(feature) && !near.Covers(feature);
    }

    private Geometry? Read(string name) => result.File(name) is { } path ? Wkb.Read(File.ReadAllBytes(path)) : null;
}
