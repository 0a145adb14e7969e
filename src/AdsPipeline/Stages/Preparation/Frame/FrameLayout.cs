using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Frame;
using AdsPipeline.Model.Sources;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.Preparation.Frame;

/// <summary>The work of the frame's one unit.</summary>
internal sealed class FrameLayout(PipelineConfig config, Crs crs, UnitContext unit)
{
    private const double MaxAreaDistortion = 0.02, MaxOverlapShare = 0.001;

    private readonly TransectSettings settings = config.Get<TransectSettings>();

    public void Write(SourceFile? studyAreaFile, SourceFile? stripsFile, DefaultExtent? fallback)
    {
        var studyArea = studyAreaFile is null ? null : Wkb.Factory.CreateMultiPolygon([.. Dissolve.Polygons(Polygons(studyAreaFile))]);
        var cover = studyArea ?? (fallback is null ? null : Wkb.Factory.ToGeometry(fallback.Bounds.ToEnvelope()));
        var layout = stripsFile is null ? Layout(cover) : null;
        var strips = Wkb.Factory.CreateGeometryCollection([.. layout?.ToStrips().Outlines ?? OwnStrips(stripsFile!)]);
        var extent = strips.EnvelopeInternal.ExpandedBy(studyArea?.EnvelopeInternal ?? new Envelope());
        var scale = Projections.WorstAreaScale(crs, cover?.EnvelopeInternal ?? extent);
        if (Math.Abs(scale - 1) > MaxAreaDistortion)
        {
            throw config.Error(
                "crs",
                $"{crs} distorts area by {Math.Abs(scale - 1) * 100:0.#}% in the study area, and the limit is {MaxAreaDistortion * 100}%. "
                + "Choose an equal-area projection or the local UTM zone, or leave `crs` out to have one fitted.");
        }

        if (studyArea is not null)
        {
            File.WriteAllBytes(unit.File(StudyFrame.StudyAreaFile), Wkb.Write(studyArea));
        }

        if (layout is null)
        {
            File.WriteAllBytes(unit.File(StudyFrame.StripsFile), Wkb.Write(strips));
        }

        unit.Set(StudyFrame.FactsValue, new FrameFacts(crs.Wkt, Bounds.Of(extent), layout, fallback?.FromSurveys ?? false));
    }

    private List<Geometry> Polygons(SourceFile file)
    {
        using var source = unit.Open(file);
        return [.. source.Polygons(crs).Select(polygon => polygon.Shape)];
    }

    /// <summary>Whatever the settings leave open is chosen so that the strips just cover <paramref name="cover"/>.</summary>
    private StripLayout Layout(Geometry? cover)
    {
        var bearing = ((settings.Bearing % 180) + 180) % 180;
        var axes = new ParallelStrips(new Coordinate(0, 0), bearing, 1, 1, 1);
        var reach = new Envelope();
        foreach (var (along, across) in (cover?.Coordinates ?? []).Select(axes.ToAxes))
        {
            reach.ExpandToInclude(along, across);
        }

        var corner = settings.Southwest is [var x, var y] ? new Coordinate(x, y) : axes.At(reach.MinX, reach.MinY);
        var start = axes.ToAxes(corner);
        if ((settings.LengthM is null && reach.MaxX < start.Along - 1) || (settings.Count is null && reach.MaxY < start.Across - 1))
        {
            throw config.Error("transects.southwest", $"lies beyond the area to cover. Give it in metres of {crs}, or leave it out.");
        }

        var count = settings.Count ?? Math.Max(1, Math.Ceiling(((reach.MaxY - start.Across) / settings.WidthM) - 1e-9));
        return count <= TransectSettings.MaxCount
            ? new StripLayout(
                corner.X, corner.Y, bearing, settings.WidthM, settings.LengthM ?? Math.Max(1, reach.MaxX - start.Along), (int)count)
            : throw config.Error("transects.width_m",
                $"gives {count:N0} transects, and the limit is {TransectSettings.MaxCount:N0}. Widen them, or set `study_area`.");
    }

    private List<Geometry> OwnStrips(SourceFile file)
    {
        var strips = Polygons(file).OrderBy(strip => Math.Round(strip.Centroid.Y)).ThenBy(strip => strip.Centroid.X).ToList();
        if (strips.Count > TransectSettings.MaxCount)
        {
            throw new InputException(
                $"{file.Name}: has {strips.Count:N0} strips, and the limit is {TransectSettings.MaxCount:N0}. Choose some with `filter`.");
        }

        var overlap = 1 - (Dissolve.Polygons(strips).Sum(part => part.Area) / strips.Sum(strip => strip.Area));
        return overlap <= MaxOverlapShare
            ? strips
            : throw new InputException(
                $"{file.Name}: {overlap * 100:0.#}% of the strips' area overlaps, where damage would count twice. "
                + "Trim them so that they only touch.");
    }
}
