using AdsPipeline.Engine.Units;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Surveys;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace AdsPipeline.Stages.Preparation.Ingest;

/// <summary>Joins one year's rows from all sources, leaving out those that an earlier source already has.</summary>
internal sealed class YearAssembly(int year, IReadOnlyList<UnitResult> sources, YearFlights flights, UnitContext unit)
{
    // Datum shifts and rounding move the same feature by a metre or two between editions.
    private const double SamePlaceMetres = 5, SameAreaShare = 0.02;

    public void Run()
    {
        var files = sources.SelectMany(DamageFiles).ToList();
        var stored = files.ConvertAll(file => ObservationFile.Read(file.Path, withOrigin: true));
        var parts = WithoutDuplicates(stored.FindAll(part => part.Count > 0));
        var rows = parts is [var only] ? only : [.. parts.SelectMany(part => part)];
        unit.Write(rows);
        var surveyed = flights.Read(unit);
        var twice = parts.Count > 1 ? DoubleMapping.SameGround(year, parts, surveyed) : [];
        foreach (var warning in DoubleMapping.RepeatedPoints(year, rows).Concat(twice))
        {
            unit.Warn(warning);
        }

        unit.Write(surveyed.Select(area => area with { Year = year }));
        var flown = surveyed.Select(area => area.GeomWkb).Order(DamageFeature.ByteOrder).ToList();
        if (flown.Count > 0)
        {
            File.WriteAllBytes(unit.File(SurveyYear.SurveyedFile), Wkb.Write(
                Wkb.Factory.CreateMultiPolygon([.. Dissolve.Polygons([.. flown.Select(Wkb.Read)])])));
        }

        var features = DamageFeature.Group(rows);
        FeatureIndex.Save(unit, features, files.ConvertAll(file => file.Part), stored.SelectMany(part => part));
        unit.Set(SurveyYear.FactsValue, new YearFacts(features.Count, rows.Count));
    }

    private IEnumerable<(ObservationPart Part, string Path)> DamageFiles(UnitResult source) => source.Manifest.Files
        .Where(file => file.Key.StartsWith(SourceIngestion.DamageFolder(year), StringComparison.Ordinal))
        .Select(file => (new ObservationPart(file.Key, file.Value.Hash), source.File(file.Key)!));

    private List<List<DamageObservation>> WithoutDuplicates(List<List<DamageObservation>> bySource)
    {
        if (bySource.Count <= 1)
        {
            return bySource;
        }

        var placed = bySource.SelectMany((rows, source) =>
            rows.Select(row => new Placed(row, source, Wkb.Read(row.GeomWkb).Centroid.Coordinate))).ToList();
        var index = new STRtree<Placed>();
        placed.ForEach(entry => index.Insert(new Envelope(entry.Centre), entry));
        var kept = bySource.ConvertAll(_ => new List<DamageObservation>());
        List<IngestProblem> duplicates = [];
        foreach (var (row, source, centre) in placed)
        {
            var near = new Envelope(centre);
            near.ExpandBy(SamePlaceMetres);
            var earlier = index.Query(near).Where(other => other.Source < source && AreAlike(other.Row, row));
            if (earlier.MinBy(other => other.Source)?.Row is { } original)
            {
                var problem = $"duplicate of feature {original.FeatureId} in {original.Source}";
                duplicates.Add(new(row.Source, row.FeatureId, problem, ProblemAction.LeftOut, year, null));
            }
            else
            {
                kept[source].Add(row);
            }
        }

        unit.Write(duplicates.Distinct());
        unit.Warn(
            $"{year} comes from {bySource.Count} files or layers "
            + $"({string.Join(", ", bySource.Select(rows => rows[0].Source).Distinct())}). "
            + $"{duplicates.Count:N0} duplicate observations were left out and the rest are added together. "
            + "If they are editions of one survey, keep one, with `years` or `layers`.");
        return kept;
    }

    private static bool AreAlike(DamageObservation first, DamageObservation second) =>
        first.Kind == second.Kind && first.DcaCode == second.DcaCode
        && (first.Kind == FeatureKind.Point
            ? first.Trees == second.Trees
            : Math.Abs((first.AreaHa / second.AreaHa) - 1 ?? 0) <= SameAreaShare);

    private sealed record Placed(DamageObservation Row, int Source, Coordinate Centre);
}
