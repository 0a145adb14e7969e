using AdsPipeline.Engine.Sources;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Surveys;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.Preparation.Ingest;

/// <summary>One file's surveyed areas, less the ground that the same file marks as not flown.</summary>
internal sealed class FlownGround(SourceFile file)
{
    // Neighbours that share an edge overlap by slivers once they are reprojected.
    private const double Sliver = 0.001;

    private readonly List<SurveyedArea> flown = [];
    private readonly List<(int Year, Geometry Shape)> notFlown = [];

    public void Add(ConvertedFeature feature)
    {
        if (feature.Surveyed is { } area)
        {
            flown.Add(area);
        }

        if (feature is { NotFlown: { } shape, Year: { } year })
        {
            notFlown.Add((year, shape));
        }
    }

    public List<SurveyedArea> Areas(ReadLog log)
    {
        foreach (var year in notFlown.Select(gap => gap.Year).Distinct().Where(year => !flown.Exists(area => HoldsIn(year, area))))
        {
            log.Warn($"{file.Name} says what was not flown{In(year)}, but not what was. "
                + "Unless another source gives the flown area, all of the ground counts as flown. "
                + "Give it under `surveyed`.");
        }

        return notFlown.Count == 0
            ? flown
            : [.. flown.Select(area => WithoutGaps(area, log)).Where(area => area.AreaHa > 0)];
    }

    private static bool HoldsIn(int year, SurveyedArea area) =>
        year == area.Year || year == FeatureConverter.EveryYear;

    private static string In(int year) => year == FeatureConverter.EveryYear ? "" : $" in {year}";

    private SurveyedArea WithoutGaps(SurveyedArea area, ReadLog log)
    {
        var shape = Wkb.Read(area.GeomWkb);
        List<Geometry> gaps =
            [.. notFlown.Where(gap => HoldsIn(gap.Year, area))
                .Select(gap => gap.Shape)
                .Where(gap => gap.EnvelopeInternal.Intersects(shape.EnvelopeInternal))];
        var rest = gaps.Count == 0 ? shape : shape.Difference(Dissolve.Union(gaps));
        if (shape.Area - rest.Area <= Sliver * Math.Min(shape.Area, gaps.Sum(gap => gap.Area)))
        {
            return area;
        }

        log.Warn($"{file.Name} marks some ground as both flown and not flown{In(area.Year)}. It counts as not flown.");
        return area with { AreaHa = rest.Area / Units.SquareMetresPerHectare, GeomWkb = Wkb.Write(rest) };
    }
}
