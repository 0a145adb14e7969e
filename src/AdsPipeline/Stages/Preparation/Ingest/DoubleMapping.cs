using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Surveys;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace AdsPipeline.Stages.Preparation.Ingest;

/// <summary>Warnings that a year's rows seem to record the same damage twice. Nothing is left out for them.</summary>
internal static class DoubleMapping
{
    // Neighbouring surveys meet along a seam, and overlap by less than this.
    private const double NotableShare = 0.1;

    // About how far apart two observers put one group of trees.
    private const double SameSpotMetres = 100;
    private const int SampledFeatures = 500;

    public static IEnumerable<string> RepeatedPoints(int year, List<DamageObservation> rows)
    {
        static Coordinate Place(DamageObservation row) => Wkb.Read(row.GeomWkb).Coordinate;

        foreach (var file in rows.Where(row => row.Kind == FeatureKind.Point).GroupBy(row => row.Source))
        {
            var repeats = file.GroupBy(
                row => (Place(row), row.Trees, row.DcaCode, row.HostCode, row.DamageTypeCode, row.Severity))
                .Where(same => same.Count() > 1)
                .Select(same => same.ToList())
                .ToList();
            if (repeats.Count > 0)
            {
                var extra = repeats.SelectMany(same => same.Skip(1)).ToList();
                var trees = extra.Sum(row => row.Trees) is > 0 and var sum ? $", adding {sum:N0} to the trees" : "";
                yield return $"{year}: {(extra.Count == 1 ? "1 point" : $"{extra.Count:N0} points")} in {file.Key} "
                    + $"{(extra.Count == 1 ? "repeats" : "repeat")} the position, agent and count of another exactly "
                    + $"(the first: {repeats[0][1].FeatureId} repeats {repeats[0][0].FeatureId}). "
                    + $"All are counted{trees}. Remove any that were entered twice.";
            }
        }
    }

    /// <param name="parts">The rows of each file or layer, without the duplicates that were left out.</param>
    public static IEnumerable<string> SameGround(
        int year, List<List<DamageObservation>> parts, List<SurveyedArea> surveyed)
    {
        var maps = parts.Where(rows => rows.Count > 0).Select(rows => new Map(rows, surveyed)).ToList();
        foreach (var (index, second) in maps.Index())
        {
            foreach (var first in maps.Take(index))
            {
                var (smaller, larger) = second.Count <= first.Count ? (second, first) : (first, second);
                if (Evidence(smaller, larger) is { } evidence)
                {
                    var who = first.Source == second.Source
                        ? $"two layers of {first.Source}"
                        : $"{first.Source} and {second.Source}";
                    yield return $"{year}: {who} seem to map the same ground twice: {evidence}. Observers never draw alike, so "
                        + "together they give more damage than either saw. Keep one for that ground, "
                        + "with `years`, `layers` or `filter`.";
                }
            }
        }
    }

    private static string? Evidence(Map smaller, Map larger)
    {
        if (smaller.ShareOfAreaOn(larger) is >= NotableShare and var ofArea)
        {
            return $"about {ofArea * 100:0}% of the damaged area in {smaller.Source} lies on damage in the other";
        }

        if (smaller.ShareOfPointsNear(larger) is >= 2 * NotableShare and var ofPoints)
        {
            return $"about {ofPoints * 100:0}% of the points in {smaller.Source} lie within {SameSpotMetres} m "
                + "of a point of the same agent in the other";
        }

        if (smaller.Source != larger.Source && smaller.Flown is { } one && larger.Flown is { } other
            && one.Intersection(other).Area / Math.Min(one.Area, other.Area) is >= NotableShare and var ofFlown)
        {
            return $"{ofFlown * 100:0}% of the smaller flown area lies in the other";
        }

        return null;
    }

    private sealed record Mapped(DamageObservation Row, Geometry Shape);

    private sealed class Map
    {
        private readonly List<Mapped> features;
        private readonly STRtree<Mapped> index = new();
        private readonly List<SurveyedArea> surveyed;

        public Map(List<DamageObservation> rows, List<SurveyedArea> surveyedInYear)
        {
            Source = rows[0].Source;
            surveyed = surveyedInYear.FindAll(area => area.Source == Source);
            features = rows.ConvertAll(row => new Mapped(row, Wkb.Read(row.GeomWkb)));
            features.ForEach(feature => index.Insert(feature.Shape.EnvelopeInternal, feature));
        }

        public string Source { get; }

        public int Count => features.Count;

        public Geometry? Flown =>
            field ??= surveyed.Count == 0
                ? null
                : Dissolve.Union([.. surveyed.Select(area => Wkb.Read(area.GeomWkb))]);

        /// <summary>Of the same agent only: a file of beetles and one of defoliators may well overlap.</summary>
        public double ShareOfAreaOn(Map other)
        {
            var sample = Sample(FeatureKind.Area);
            double Shared(Mapped feature) =>
                other.Like(feature, feature.Shape.EnvelopeInternal)
                    .Select(near => near.Shape)
                    .ToList() is { Count: > 0 } near
                    ? feature.Shape.Intersection(Dissolve.Union(near)).Area
                    : 0;
            return sample.Count == 0 ? 0 : sample.Sum(Shared) / sample.Sum(feature => feature.Shape.Area);
        }

        public double ShareOfPointsNear(Map other)
        {
            bool HasNeighbour(Mapped point)
            {
                var around = new Envelope(point.Shape.Coordinate);
                around.ExpandBy(SameSpotMetres);
                return other.Like(point, around).Any(near => near.Shape.Distance(point.Shape) <= SameSpotMetres);
            }

            var sample = Sample(FeatureKind.Point);
            return sample.Count == 0 ? 0 : (double)sample.Count(HasNeighbour) / sample.Count;
        }

        private IEnumerable<Mapped> Like(Mapped feature, Envelope box) =>
            index.Query(box).Where(
                near => near.Row.Kind == feature.Row.Kind && near.Row.DcaCode == feature.Row.DcaCode);

        private List<Mapped> Sample(FeatureKind kind)
        {
            var all = features.FindAll(feature => feature.Row.Kind == kind);
            var step = (all.Count / SampledFeatures) + 1;
            return [.. all.Where((_, position) => position % step == 0)];
        }
    }
}
