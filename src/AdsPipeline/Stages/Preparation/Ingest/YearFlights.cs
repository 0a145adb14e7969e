using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Sources;
using AdsPipeline.Model.Surveys;

namespace AdsPipeline.Stages.Preparation.Ingest;

/// <summary>What was flown in one year, by all of the sources together.</summary>
internal sealed class YearFlights(int year, IReadOnlyList<UnitResult> sources, SourceFile? studyArea, Crs crs)
{
    /// <summary>The study area, if it must stand in for surveyed areas of which only the gaps are given.</summary>
    public SourceFile? StandIn =>
        sources.SelectMany(GapFiles).Any() && !sources.SelectMany(SurveyedFiles).Any() ? studyArea : null;

    /// <summary>The files of a source's result that tell what was flown in the year, and what was not.</summary>
    public IEnumerable<string> Files(UnitResult source) => SurveyedFiles(source).Concat(GapFiles(source));

    public List<SurveyedArea> Read(UnitContext unit)
    {
        var surveyed = Rows(SurveyedFiles);
        var gaps = Rows(GapFiles);
        if (gaps.Count == 0)
        {
            return surveyed;
        }

        if (surveyed.Count == 0)
        {
            var lead = $"{year}: {gaps[0].Source} says what was not flown, and no source says what was, so";
            unit.Warn(studyArea is null
                ? $"{lead} all of the ground counts as flown. Give the flown area under `surveyed`, or set `study_area`."
                : $"{lead} the rest of the study area counts as flown.");
            surveyed = studyArea is null ? [] : [StudyArea(unit, studyArea)];
        }

        var shapes = gaps.ConvertAll(gap => Wkb.Read(gap.GeomWkb));
        return [.. surveyed.Select(area => FlownGround.Without(area, shapes)).Where(area => area.AreaHa > 0)];
    }

    private SurveyedArea StudyArea(UnitContext unit, SourceFile file)
    {
        using var source = unit.Open(file);
        var whole = Dissolve.Union(source.Polygons(crs).ConvertAll(polygon => polygon.Shape));
        return new(year, "study_area", whole.Area / Units.SquareMetresPerHectare, file.Name, Wkb.Write(whole));
    }

    private List<SurveyedArea> Rows(Func<UnitResult, IEnumerable<string>> files)
    {
        List<string> paths = [.. sources.SelectMany(source => files(source).Select(name => source.File(name)!))];
        return paths.Count == 0 ? [] : ParquetFile.Read<SurveyedArea>(paths);
    }

    private IEnumerable<string> SurveyedFiles(UnitResult source) => Holding(source, SourceIngestion.SurveyedFile);

    private IEnumerable<string> GapFiles(UnitResult source) => Holding(source, SourceIngestion.GapsFile);

    /// <summary>Polygons without a year hold for their own file's years, or for all if it has no damage.</summary>
    private IEnumerable<string> Holding(UnitResult source, Func<int, string> fileOfYear)
    {
        var damage = source.Get<SourceYears>(SourceIngestion.YearsValue).Damage;
        int[] years = damage.Count == 0 || damage.Contains(year) ? [FeatureConverter.EveryYear, year] : [year];
        return years.Select(fileOfYear).Where(source.Manifest.Files.ContainsKey);
    }
}
