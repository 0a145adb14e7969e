using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Sources;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Stages.Preparation.Ingest;

/// <summary>The years in which one source has damage layers, and those in which it has surveyed areas.</summary>
internal sealed record SourceYears(IReadOnlyList<int> Damage, IReadOnlyList<int> Surveyed);

/// <summary>Reads one survey file in one pass, and sorts its rows into files by year.</summary>
internal sealed class SourceIngestion(SourceFile file, bool isSurveyed, Crs crs, UnitContext unit)
{
    public const string YearsValue = "years";

    private const int FeaturesPerBatch = 1024;

    // Layers that hold the same kind of feature in the same year may be copies, so each gets a group of its own, to be compared later.
    private readonly SortedDictionary<(int Year, int Group), ObservationFile> damage = [];
    private readonly Dictionary<(int Year, FeatureKind Kind), List<SurveyLayer>> layersSeen = [];
    private readonly List<SurveyedArea> surveyed = [];
    private readonly List<IngestProblem> problems = [];

    // Kept apart from the problems of whole features, which are counted in ingest_layer.
    private readonly List<IngestProblem> slotsLeftOut = [];

    public static string DamageFolder(int year) => $"{year}/damage/";

    public static string SurveyedFile(int year) => $"{year}/surveyed.parquet";

    public void Run()
    {
        try
        {
            ReadLayers();
        }
        finally
        {
            damage.Values.ToList().ForEach(rows => rows.Dispose());
        }
    }

    private void ReadLayers()
    {
        using var source = unit.Open(file);
        var layers = SurveyLayer.Of(source, isSurveyed);
        if (layers.TrueForAll(layer => layer.Role == LayerRole.Ignored))
        {
            throw new InputException(layers is [{ Fields.Names.Count: 0 } bare, ..]
                ? $"{bare.Place}: has no fields, so nothing says what damaged it. A shapefile needs its .dbf."
                : layers is [var first, ..]
                ? $"{first.Place}: is not recognised as damage polygons or points, because no field holds an agent code. "
                    + $"Name one with `fields: {{ dca: NAME }}` in {file.Key}, or give all features one with `dca`. "
                    + $"Its fields: {string.Join(", ", first.Fields.Names)}."
                : $"{file.Name}: holds no shapefile, geodatabase, GeoPackage, GeoJSON or table of points. Check {file.Key}.");
        }

        var isAlone = layers.Count(layer => layer.Role == LayerRole.Damage) <= 1;
        unit.Write(
            [.. layers.Select(layer => layer.Role == LayerRole.Ignored ? Ignore(layer) : Read(layer, isAlone ? "" : $"{layer.Name}:"))]);
        unit.Write([.. problems, .. slotsLeftOut]);
        if (!isSurveyed && layersSeen.Count == 0)
        {
            unit.Warn(damage.Count == 0
                ? $"{file.Name} adds no damage to the results. Check the file, and `years` in {file.Key}."
                : $"{file.Name} has no features, and counts as a survey that found no damage. Remove it if the year was not flown.");
        }

        foreach (var year in surveyed.GroupBy(area => area.Year))
        {
            ParquetFile.Write(unit.File(SurveyedFile(year.Key)), year);
        }

        unit.Set(YearsValue, new SourceYears(
            [.. damage.Keys.Select(part => part.Year).Distinct()], [.. surveyed.Select(area => area.Year).Distinct().Order()]));
    }

    private IngestLayer Ignore(SurveyLayer layer)
    {
        problems.Add(new(file.Name, null, "a layer that is neither damage nor surveyed area", ProblemAction.LeftOut, null, layer.Name));
        unit.Warn($"{layer.Place} is neither damage nor surveyed area, and was not read. "
            + "Choose layers with `layers`, or map its fields with `fields`.");
        return new(file.Name, layer.Name, layer.Role, layer.StatedCrs?.ToString(), "", 0, 0, 0, 0, 0);
    }

    private IngestLayer Read(SurveyLayer layer, string idPrefix)
    {
        var converter = new FeatureConverter(file, layer, crs, idPrefix);
        long read = 0, stored = 0;
        var firstProblem = problems.Count;
        foreach (var batch in layer.Read().Chunk(FeaturesPerBatch))
        {
            var converted = new ConvertedFeature[batch.Length];
            Parallel.For(0, batch.Length, unit.Parallel, converter.Reprojection, (i, _, reprojection) =>
            {
                converted[i] = converter.Convert(batch[i], reprojection);
                return reprojection;
            }, _ => { });
            Array.ForEach(converted, feature => Store(feature, layer));
            (read, stored) = (read + batch.Length, stored + converted.Count(feature => feature.IsStored));
        }

        var leftOut = problems[firstProblem..].FindAll(problem => problem.Action == ProblemAction.LeftOut);
        Check(layer, converter, read, leftOut);
        return new(
            file.Name, layer.Name, layer.Role, converter.Source.ToString(), layer.Fields.ToString(),
            read, stored, problems.Count - firstProblem - leftOut.Count, leftOut.Count, read - stored - leftOut.Count);
    }

    private void Check(SurveyLayer layer, FeatureConverter converter, long read, List<IngestProblem> leftOut)
    {
        if (read > 0 && leftOut.Count(problem => problem.Problem == FeatureConverter.NoYear) == read)
        {
            throw new InputException(
                $"{layer.Place}: no field gives a survey year, and nor does the file's name. Set `year` in {file.Key}.");
        }

        if (leftOut.Count(problem => problem.Problem == FeatureConverter.NoPlace) > read / 2)
        {
            throw new InputException(
                $"{layer.Place}: its coordinates are not valid in {converter.Source}. Give the right system with `crs` in {file.Key}.");
        }

        if (leftOut.Count > 0)
        {
            unit.Warn($"{layer.Place}: {leftOut.Count:N0} of {read:N0} features were left out (the first: {leftOut[0].Problem}). "
                + "See ingest_problem.");
        }

        if (read > 0 && layer.Role == LayerRole.Damage && !layer.Fields.Has("dca")
            && file.Settings is SurveySource { Dca: null })
        {
            unit.Warn($"{layer.Place} has no agent codes, so it counts only in `all`. Give it one with `dca` in {file.Key}.");
        }

        // An empty layer of a known year is a survey that found nothing.
        if (read == 0 && layer.Role == LayerRole.Damage && converter.YearIfEmpty is { } year)
        {
            FileOf(year, 0);
        }
    }

    private void Store(ConvertedFeature feature, SurveyLayer layer)
    {
        if (feature.Problem is not null)
        {
            var action = feature.IsStored ? ProblemAction.Repaired : ProblemAction.LeftOut;
            problems.Add(new(file.Name, feature.Id, feature.Problem, action, feature.Year, layer.Name));
        }

        if (feature is { NoDamageObservations: > 0, IsStored: true })
        {
            var problem = $"{FeatureConverter.NoDamage}; the feature's other observations are kept";
            slotsLeftOut.Add(new(file.Name, feature.Id, problem, ProblemAction.LeftOut, feature.Year, layer.Name));
        }

        // A year whose rows all say "no damage" was surveyed, and found nothing.
        if (feature is { NoDamageObservations: > 0, Year: { } surveyedYear })
        {
            FileOf(surveyedYear, 0);
        }

        if (feature.Surveyed is not null)
        {
            surveyed.Add(feature.Surveyed);
        }

        if (feature is { Observations.Count: > 0, Year: { } year })
        {
            feature.Observations.ForEach(FileOf(year, GroupOf(layer, year, feature.Observations[0].Kind)).Add);
        }
    }

    private int GroupOf(SurveyLayer layer, int year, FeatureKind kind)
    {
        var layers = layersSeen.TryGetValue((year, kind), out var known) ? known : layersSeen[(year, kind)] = [layer];
        if (!ReferenceEquals(layers[^1], layer))
        {
            layers.Add(layer);
        }

        return layers.Count - 1;
    }

    private ObservationFile FileOf(int year, int group) => damage.TryGetValue((year, group), out var rows)
        ? rows
        : damage[(year, group)] = new ObservationFile(unit.File($"{DamageFolder(year)}{group:000}.rows"));
}
