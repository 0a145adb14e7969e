using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Sources;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Stages.Preparation.Ingest;

/// <summary>The years in which one source has damage layers.</summary>
internal sealed record SourceYears(IReadOnlyList<int> Damage);

/// <summary>Reads one survey file in one pass, and sorts its rows into files by year.</summary>
/// <param name="isOneOfMany">Whether a pattern found the file, so that `years` may well leave all of it out.</param>
internal sealed class SourceIngestion(
    SourceFile file, bool isSurveyed, bool isOneOfMany, Crs crs, CodeBook codes, UnitContext unit)
{
    public const string YearsValue = "years", CodesValue = "codes";

    private const int FeaturesPerBatch = 1024;

    // Layers that hold the same kind of feature in the same year may be copies, so each gets a group of its own, to be compared later.
    private readonly SortedDictionary<(int Year, int Group), ObservationFile> damage = [];
    private readonly Dictionary<(int Year, FeatureKind Kind), List<SurveyLayer>> layersSeen = [];
    private readonly FlownGround flown = new(file);
    private readonly CodesInData codesSeen = new();
    private readonly List<IngestProblem> problems = [];
    private readonly SortedSet<int> filteredYears = [];
    private bool hasRowsOfNoDamage;
    private bool hasOtherYears;

    public static string DamageFolder(int year) => $"{year}/damage/";

    public static string SurveyedFile(int year) => $"{year}/surveyed.parquet";

    public static string GapsFile(int year) => $"{year}/not_flown.parquet";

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
        var unread = new UnreadLayers(source, codes, problems);
        if (layers.TrueForAll(layer => layer.Role == LayerRole.Ignored))
        {
            throw unread.NothingToRead(layers);
        }

        var isAlone = layers.Count(layer => layer.Role == LayerRole.Damage) <= 1;
        unit.Write<IngestLayer>(
        [
            .. layers.Select(
                layer =>
                    layer.Role == LayerRole.Ignored
                        ? unread.Account(layer)
                        : Read(layer, isAlone ? "" : $"{layer.Name}:")),
            .. source.Skipped.Select(unread.Account),
        ]);
        unit.Write(problems);
        WarnOfAbsentDamage(source, layers);
        var surveyed = flown.Areas(source.Log);
        foreach (var year in surveyed.GroupBy(area => area.Year))
        {
            ParquetFile.Write(unit.File(SurveyedFile(year.Key)), year);
        }

        foreach (var year in flown.LoneGaps.GroupBy(gap => gap.Year))
        {
            ParquetFile.Write(unit.File(GapsFile(year.Key)), year);
        }

        unit.Set(CodesValue, codesSeen);
        unit.Set(YearsValue, new SourceYears([.. damage.Keys.Select(part => part.Year).Distinct()]));
    }

    private void WarnOfAbsentDamage(OpenSource source, List<SurveyLayer> layers)
    {
        var filter = ((SurveySource)file.Settings).Filter;
        if (damage.Count == 0 && isOneOfMany && hasOtherYears)
        {
            return;
        }

        if (!isSurveyed && layersSeen.Count == 0)
        {
            var found = hasRowsOfNoDamage ? "has only features that say there was no damage" : "has no features";
            source.Warn(damage.Count == 0
                ? $"{file.Name} adds no damage to the results. Check the file, "
                    + $"and `years`{(filter is null ? "" : " and `filter`")} in {file.Key}."
                : $"{file.Name} {found}, and counts as a survey that found no damage. "
                    + "Remove it if the year was not flown.");
            return;
        }

        // Leaving years out is the very purpose of a filter on the year.
        var emptied = filteredYears.Except(damage.Keys.Select(part => part.Year)).ToList();
        var yearFields = layers.SelectMany(layer => layer.Fields.FieldsOf("year"));
        if (emptied.Count > 0 && new RowFilter(filter!, file.Key).FieldsAmong(yearFields).Count == 0)
        {
            source.Warn($"{file.Name}: no feature of {string.Join(", ", emptied)} meets the `filter` of {file.Key}, "
                + "so the file gives no survey for then. For years with zero damage, "
                + "choose with a rule under `agents` instead.");
        }
    }

    private IngestLayer Read(SurveyLayer layer, string idPrefix)
    {
        var converter = new FeatureConverter(file, layer, crs, idPrefix, codes);
        var account = new LayerAccount(file, layer, converter, problems);
        void FilteredOut(VectorFeature feature)
        {
            account.CountFilteredOut();
            if (layer.Role == LayerRole.Damage && converter.WantedYear(feature) is { } year)
            {
                filteredYears.Add(year);
            }
        }

        foreach (var batch in layer.Read(FilteredOut).Chunk(FeaturesPerBatch))
        {
            var converted = new ConvertedFeature[batch.Length];
            Parallel.For(0, batch.Length, unit.Parallel, i => converted[i] = converter.Convert(batch[i]));
            foreach (var feature in converted)
            {
                account.Count(feature);
                Store(feature, layer);
            }
        }

        var row = account.Close(idPrefix, codes);
        hasOtherYears |= row.FeaturesInOtherYears > 0;

        // An empty layer of a known year is a survey that found nothing.
        if (row.FeaturesRead == 0 && layer.Role == LayerRole.Damage && converter.YearIfEmpty is { } emptyYear)
        {
            FileOf(emptyYear, 0);
        }

        return row;
    }

    private void Store(ConvertedFeature feature, SurveyLayer layer)
    {
        flown.Add(feature);
        if (feature.Year is not { } year)
        {
            return;
        }

        // A year whose rows all say "no damage" was surveyed, and found nothing.
        if (feature.NoDamage is not null)
        {
            hasRowsOfNoDamage = true;
            FileOf(year, 0);
        }

        if (feature.Observations.Count > 0)
        {
            feature.Observations.ForEach(FileOf(year, GroupOf(layer, year, feature.Observations[0].Kind)).Add);
            feature.Observations.ForEach(codesSeen.Add);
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
        : damage[(year, group)] = new ObservationFile(unit.PassingFile($"{DamageFolder(year)}{group:000}.rows"));
}
