using AdsPipeline.Engine.Sources;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Surveys;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.Preparation.Ingest;

/// <summary>
/// One file's surveyed areas, less the ground that the same file marks as not flown. What one crew did not fly,
/// another may have, so the marks of a file that has surveyed areas hold for those alone.
/// </summary>
internal sealed class FlownGround(SourceFile file)
{
    // Neighbours that share an edge overlap by slivers once they are reprojected.
    private const double Sliver = 0.001;

    private readonly List<SurveyedArea> flown = [];
    private readonly List<SurveyedArea> gaps = [];

    /// <summary>The ground marked as not flown in the years of which the file gives no surveyed area.</summary>
    public IEnumerable<SurveyedArea> LoneGaps => gaps.Where(gap => !flown.Exists(area => HoldsFor(gap, area)));

    /// <summary>The same object where the gaps take nothing from it.</summary>
    public static SurveyedArea Without(SurveyedArea area, IEnumerable<Geometry> gaps)
    {
        var shape = Wkb.Read(area.GeomWkb);
        List<Geometry> near = [.. gaps.Where(gap => gap.EnvelopeInternal.Intersects(shape.EnvelopeInternal))];
        var rest = near.Count == 0 ? shape : shape.Difference(Dissolve.Union(near));
        return shape.Area - rest.Area <= Sliver * Math.Min(shape.Area, near.Sum(gap => gap.Area))
            ? area
            : area with { AreaHa = rest.Area / Units.SquareMetresPerHectare, GeomWkb = Wkb.Write(rest) };
    }

    public void Add(ConvertedFeature feature)
    {
        if (feature.Surveyed is { } area)
        {
            flown.Add(area);
        }

        if (feature is { NotFlown: { } shape, Year: { } year })
        {
            gaps.Add(new(year, feature.Id, shape.Area / Units.SquareMetresPerHectare, file.Name, Wkb.Write(shape)));
        }
    }

    public List<SurveyedArea> Areas(ReadLog log)
    {
        var shapes = gaps.ConvertAll(gap => (Gap: gap, Shape: Wkb.Read(gap.GeomWkb)));
        SurveyedArea Trimmed(SurveyedArea area)
        {
            var rest = Without(area, shapes.Where(entry => HoldsFor(entry.Gap, area)).Select(entry => entry.Shape));
            if (!ReferenceEquals(rest, area))
            {
                var when = area.Year == FeatureConverter.EveryYear ? "" : $" in {area.Year}";
                log.Warn($"{file.Name} marks some ground as both flown and not flown{when}. It counts as not flown.");
            }

            return rest;
        }

        return gaps.Count == 0 ? flown : [.. flown.Select(Trimmed).Where(area => area.AreaHa > 0)];
    }

    private static bool HoldsFor(SurveyedArea gap, SurveyedArea area) =>
        gap.Year == area.Year || gap.Year == FeatureConverter.EveryYear;
}
